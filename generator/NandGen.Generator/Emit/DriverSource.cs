using NandGen.Generator.Reading;

namespace NandGen.Generator.Emit;

/// <summary>One generated file. With any clashing names it would not compile, and is not added.</summary>
internal sealed record DriverSource(string HintName, string Text, EquatableArray<string> Clashes)
{
    public static DriverSource Of(Chip chip, DriverClass driver)
    {
        var merger = new UserMemberMerger(DriverEmitter.Emit(chip, driver), driver);
        return new DriverSource(driver.HintName, merger.Merge(), [.. merger.Clashes().Distinct()]);
    }
}
