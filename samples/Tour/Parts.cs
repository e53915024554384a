using NandGen;

namespace Tour;

[NandChip("FMND4G08S3F")]
internal sealed partial class FMND4G08S3F;

[NandChip("FMND4G08L3F")]
internal sealed partial class FMND4G08L3F;

[NandChip("FMND4G08U3F")]
internal sealed partial class FMND4G08U3F;

[NandChip("FMND4G16S3F")]
internal sealed partial class FMND4G16S3F;

[NandChip("FMND4G16L3F")]
internal sealed partial class FMND4G16L3F;

[NandChip("FMND4G16U3F")]
internal sealed partial class FMND4G16U3F;

[NandChip("FSNS8A001G")]
internal sealed partial class FSNS8A001G;

[NandChip("FM29F08I3")]
internal sealed partial class FM29F08I3;

[NandChip("FM29LF08I3")]
internal sealed partial class FM29LF08I3;

[NandChip("MX30UF2G18AB")]
internal sealed partial class MX30UF2G18AB;

[NandChip("MX30UF2G16AB")]
internal sealed partial class MX30UF2G16AB;

[NandChip("FM25G02BI3")]
internal sealed partial class FM25G02BI3;
