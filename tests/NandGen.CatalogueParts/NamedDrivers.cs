namespace NandGen.CatalogueParts;

[NandChip("AS5F34G04SND")] public sealed partial class AS5F34G04SND;
[NandChip("DS35Q1GA")] public sealed partial class DS35Q1GA;
[NandChip("GD5F1GM7UExxG")] public sealed partial class GD5F1GM7UExxG;
[NandChip("GD5F1GM9UExxG")] public sealed partial class GD5F1GM9UExxG;
[NandChip("GD5F1GQ4UFxxG")] public sealed partial class GD5F1GQ4UFxxG;
[NandChip("GD5F1GQ5UExxG")] public sealed partial class GD5F1GQ5UExxG;
[NandChip("MT29F2G01ABAGD")] public sealed partial class MT29F2G01ABAGD;
[NandChip("MX35LF1GE4AB")] public sealed partial class MX35LF1GE4AB;
[NandChip("PN26G01A")] public sealed partial class PN26G01A;
[NandChip("S35ML01G300")] public sealed partial class S35ML01G300;
[NandChip("TC58CVG2S0HRAIJ")] public sealed partial class TC58CVG2S0HRAIJ;
[NandChip("W25N01GV")] public sealed partial class W25N01GV;
[NandChip("W25N01JW")] public sealed partial class W25N01JW;
[NandChip("XT26G01A")] public sealed partial class XT26G01A;
[NandChip("XT26G01D")] public sealed partial class XT26G01D;
