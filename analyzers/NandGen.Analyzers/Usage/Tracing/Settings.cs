namespace NandGen.Analyzers.Usage;

/// <summary>A parameter of a call, or a property of its options, with what the call gives it.</summary>
/// <param name="Symbol">The parameter or property.</param>
/// <param name="Facts">What that states.</param>
/// <param name="Value">The value, if it is given and can be seen.</param>
/// <param name="HiddenIn">The options, if they cannot be seen into. With neither, it has its default.</param>
internal sealed record Setting(ISymbol Symbol, Facts Facts, Expr? Value, Expr? HiddenIn = null)
{
    public bool IsDefault => Value is null && HiddenIn is null;
}

/// <summary>Finds the settings of a call that state something.</summary>
internal sealed class Settings(FactIndex facts, Tracer tracer)
{
    private readonly Dictionary<Expr, Setting[]> _settings = [];

    public Setting[] Of(Site site)
    {
        if (!site.Has(Word.Limited) && site.Code.Parent is not ISimpleAssignmentOperation)
        {
            return [];
        }

        return _settings.TryGetValue(site.Use, out Setting[]? known) ? known : _settings[site.Use] = [.. Find(site)];
    }

    public Setting? With(Site site, string word)
    {
        foreach (Setting setting in Of(site))
        {
            if (setting.Facts.Has(word))
            {
                return setting;
            }
        }

        return null;
    }

    /// <summary>The setting that a word of the call's own facts names.</summary>
    public Setting? NamedBy(Site site, string word) => Named(site, site.Facts[word]?.Split('.').Last());

    public Setting? Named(Site site, string? name) => name is null ? null : Array.Find(Of(site), setting => setting.Symbol.Name == name);

    /// <summary>A call's switch with a certain word that is seen to be on.</summary>
    public Setting? SwitchedOn(Site site, string word) =>
        !site.Has(Word.Limited)
            ? null
            : Array.Find(Of(site), setting => setting.Facts.Has(word) && tracer.Constant(setting.Value) is true);

    private IEnumerable<Setting> Find(Site site)
    {
        if (site.Code.Parent is ISimpleAssignmentOperation assignment && assignment.Target == site.Code)
        {
            yield return new Setting(site.Member, site.Facts, Given(site.Use.At(assignment.Value)));
        }

        foreach (IArgumentOperation argument in site.Arguments)
        {
            Expr value = site.Use.At(argument.Value);
            if (facts.Of(argument.Parameter) is { IsEmpty: false } stated)
            {
                yield return new Setting(argument.Parameter!, stated, Given(value));
            }

            foreach (IPropertySymbol option in facts.OptionsOf(argument.Parameter?.Type))
            {
                Expr? initial = tracer.Initial(value, option, out bool isLeftOut);
                yield return new Setting(option, facts.Of(option), Given(initial), initial is null && !isLeftOut ? value : null);
            }
        }
    }

    private Expr? Given(Expr? value) =>
        value is null || tracer.Origin(value).Code is { ConstantValue: { HasValue: true, Value: null } } or IDefaultValueOperation
            ? null
            : value;
}
