using NandGen.Definitions.Language;
using NandGen.Definitions.Maps;
using NandGen.Definitions.Model;
using NandGen.Ecc;

namespace NandGen.Definitions.Binding;

/// <summary>Binds the host's code, or works out the default, and checks that its parity fits the spare.</summary>
internal sealed class HostEccBinder(Value root, Geometry geometry, EccNeed need, Report report)
{
    private const int LinuxMarkerBytes = 2;
    private const int HammingParityBytes = 3;

    private readonly Value _section = root["hostEcc"];

    // The values that decide the parity's size, the likeliest culprit first.
    private Value[] Suspects =>
        [_section["strength"], _section["protectedSpare"], _section["step"], _section, root["ecc"]["strength"], root["geometry"]["spare"]];

    public HostCode? Bind(OnDieEcc? onDie, Marker marker)
    {
        HostCode? code = BindCode(onDie, marker);
        if (code is { Map: null or { Scrambler: null } } && root["scrambling"].Text?.Is("true") == true)
        {
            root["scrambling"].Fail(
                ProblemKind.Unscrambled,
                "says that the cells hold only scrambled data reliably, but the page layout has no scrambler. "
                + "Give 'hostEcc' a layout that has one, or scramble the data before it is programmed.");
        }

        return code;
    }

    private HostCode? BindCode(OnDieEcc? onDie, Marker marker)
    {
        if (onDie is not null && !_section.Exists)
        {
            return null;
        }

        int faultsBefore = report.Faults;
        if (onDie is not null && !root["ecc"]["switch"].Exists)
        {
            _section.Conflict("cannot be used: this part's on-die ECC cannot be switched off.");
        }

        HostCode? code = ControllerLayoutBinder.IsAskedFor(_section)
            ? new ControllerLayoutBinder(_section, geometry, need, marker, report).Bind()
            : new HostCode(BindOptions(marker, faultsBefore));
        if (code is not null && report.Faults == faultsBefore)
        {
            CodeMeetsTheNeed(code);
        }

        return code;
    }

    private HostEcc BindOptions(Marker marker, int faultsBefore)
    {
        foreach (Value needless in new[] { _section["parameters"], _section["preferred"] }.Where(value => value.Exists))
        {
            needless.Conflict("needs a controller's layout.");
        }

        HostEcc options = ReadOptions(marker);
        if (report.Faults == faultsBefore)
        {
            OptionsSuitTheCode(options);
        }

        if (report.Faults == faultsBefore)
        {
            ParityFits(options);
        }

        return options;
    }

    private HostEcc ReadOptions(Marker marker)
    {
        bool isHamming = _section["algorithm"].Choice("bch", "hamming") == 1;
        int step = _section["step"].Number(64, 1 << 16) ?? (isHamming ? 256 : Math.Max(512, need.DataBytes));
        int defaultStrength = isHamming ? 1 : Math.Max(need.StrengthFor(step), 4 * Math.Max(1, step / 512));

        // Linux keeps the spare's first two bytes for the marker. One far into the spare is no layout of Linux's.
        int markerOffset = marker.Offset < 8 && !ArrayBinder.HasSmallPageSpare(root) ? 0 : marker.Offset;
        int markerEnd = Math.Max(LinuxMarkerBytes, marker.Offset + marker.Bytes);
        return new HostEcc
        {
            Algorithm = isHamming ? EccAlgorithm.Hamming : EccAlgorithm.Bch,
            Strength = _section["strength"].Number(1, CodeSizes.MaxStrength) ?? defaultStrength,
            StepBytes = step,
            Polynomial = _section["polynomial"].Number(0, int.MaxValue) ?? 0,
            SwapBits = _section["swapBits"].IsTrue(),
            SmartMediaOrder = _section["smartMediaOrder"].IsTrue(),
            Placement = (ParityPlacement)(_section["layout"].Choice(ControllerLayoutBinder.Placements) ?? 0),
            ParityOffset = _section["parityOffset"].Number(0, 1 << 14),
            ProtectedSpareBytes = _section["protectedSpare"].Number(0, 1 << 14) ?? 0,
            IsMasked = _section.Either("masked", "mask").Flag() ?? true,
            MarkerOffset = markerOffset,
            MarkerBytes = markerEnd - markerOffset,
        };
    }

    // Null if the field cannot hold the codeword.
    private static int? StepParityBytes(HostEcc code)
    {
        if (code.Algorithm == EccAlgorithm.Hamming)
        {
            return HammingParityBytes;
        }

        if (code.Strength > CodeSizes.MaxStrength)
        {
            return null;
        }

        int coveredBytes = code.StepBytes + code.ProtectedSpareBytes;
        int bits = CodeSizes.FieldBits(coveredBytes, code.Strength, code.Polynomial);
        return coveredBytes <= CodeSizes.MaxDataBytes(bits, code.Strength) ? CodeSizes.ParityBytes(bits, code.Strength) : null;
    }

    private void OptionsSuitTheCode(HostEcc code)
    {
        bool isHamming = code.Algorithm == EccAlgorithm.Hamming;
        Refuse(
            geometry.PageBytes % code.StepBytes != 0 || geometry.PageBytes / code.StepBytes > Limits.EccSteps,
            "step",
            $"must divide the page's {geometry.PageBytes} bytes into 1 to {Limits.EccSteps} equal ECC sectors.");
        Refuse(isHamming && code.StepBytes is not (256 or 512), "step", "must be 256 or 512 for Hamming.");
        Refuse(isHamming && code.Strength != 1, "strength", "must be 1 for Hamming.");
        Refuse(isHamming && code.ProtectedSpareBytes != 0, "protectedSpare", "is only for BCH.");
        Refuse(isHamming && code.Polynomial != 0, "polynomial", "is only for BCH.");
        Refuse(isHamming && code.SwapBits, "swapBits", "is only for BCH.");
        Refuse(!isHamming && code.SmartMediaOrder, "smartMediaOrder", "is only for Hamming.");
        Refuse(
            !isHamming && code.Polynomial != 0 && !CodeSizes.IsPrimitive(code.Polynomial),
            "polynomial",
            "must be primitive, of degree 5 to 15, and written with its top bit, such as 0x201B.");
        Refuse(code.ParityOffset is not null && code.Placement != ParityPlacement.Spare, "parityOffset", "needs the layout 'spare'.");
        Refuse(
            code.Placement == ParityPlacement.Interleaved,
            "layout",
            "puts data on the bad-block marker, so that every written block would look bad. Use interleaved-around-marker.");

        void Refuse(bool isWrong, string key, string fault)
        {
            if (isWrong)
            {
                _section[key].Conflict(fault);
            }
        }
    }

    private void ParityFits(HostEcc code)
    {
        Value culprit = Suspects.FirstOrDefault(value => value.Exists) ?? _section;
        if (StepParityBytes(code) is not int stepParity)
        {
            int covered = code.StepBytes + code.ProtectedSpareBytes;
            culprit.Conflict(
                $"asks for a BCH code of strength {code.Strength} over {covered} bytes, which its field cannot hold.", Suspects);
            return;
        }

        var plan = new ParityPlan(code, geometry.PageBytes, geometry.SpareBytes, stepParity);
        if (plan.NeededBytes > plan.AvailableBytes)
        {
            culprit.Conflict(
                $"needs {plan.NeededBytes} spare bytes ({plan.Steps} ECC sectors of {plan.NeededBytes / plan.Steps}, to correct "
                + $"{code.Strength} in {code.StepBytes}), but the spare has {geometry.SpareBytes} and the bad-block marker keeps "
                + $"{code.MarkerBytes}. Choose a 'hostEcc' that fits.",
                Suspects);
        }
        else if (code.Placement == ParityPlacement.Spare)
        {
            ParityHasItsPlace(plan);
        }
    }

    private void ParityHasItsPlace(ParityPlan plan)
    {
        Value[] placers = [_section["parityOffset"], root["badBlockMarker"]["offset"], .. Suspects];
        string place = $"puts the parity at spare bytes {plan.Offset}-{plan.Offset + plan.ParityBytes - 1}";
        if (plan.Offset > plan.LastOffset)
        {
            placers[0].Conflict($"{place}, but the spare has {geometry.SpareBytes}.", placers);
        }
        else if (plan.CoversMarker)
        {
            placers[0].Conflict($"{place}, over the bad-block marker.", placers);
        }
    }

    private void CodeMeetsTheNeed(HostCode code)
    {
        int needed = need.StrengthFor(code.StepBytes);
        if (code.Strength >= needed)
        {
            return;
        }

        Value chooser = _section[code.Map is null ? "algorithm" : "layout"];
        Value culprit = _section["strength"].Exists ? _section["strength"] : chooser;
        culprit.Fail(
            ProblemKind.WeakEcc,
            $"corrects {code.Strength} in {code.StepBytes} bytes, but the chip needs {need.Strength} in {need.StepBytes}. "
            + $"Data will be lost as it wears. Use BCH of strength {needed}.");
    }
}
