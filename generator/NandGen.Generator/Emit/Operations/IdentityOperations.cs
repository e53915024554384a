namespace NandGen.Generator.Emit.Operations;

/// <summary>Writes the reads of what a chip says about itself: its parameter page and its unique ID.</summary>
internal static class IdentityOperations
{
    public static string Emit(OperationBuilder build) => Blocks(ParameterPage(build), UniqueId(build));

    private static string? ParameterPage(OperationBuilder build)
    {
        Chip chip = build.Chip;
        if (chip.ParameterPage is not { } facts)
        {
            return null;
        }

        string load = chip.IsSpi
            ? Lines(
                "// The page has no ECC, so the status may claim a failure. Its CRC decides.",
                build.UseTarget("default"),
                build.UseRaw,
                "EnterOtpMode();",
                $"StartOtpRead({facts.OtpPage});",
                "WaitReady();",
                "ReadFromCache(0, copies);")
            : Lines("StartReadParameterPage();", "WaitReady();", "ReadData(copies);");

        // Only a page that announces an extended one promises bytes past the three copies.
        string? extended = If(!chip.IsSpi, Code($$"""
            if (page.BytesWithExtendedPage > copies.Length)
            {
                {{Sys}}.Array.Resize(ref copies, page.BytesWithExtendedPage);
                _state |= GuardState.Interrupted;
                _bus.Read(new {{Bytes}}(copies).Slice({{ChipQueries.ParameterCopiesBytes}}), {{Nand}}.DataWidth.Byte);
                {{chip.Delay("tRHW")}}
                _state &= ~GuardState.Interrupted;
                return {{Nand}}.ParameterPage.Parse(copies);
            }
            """));

        return build.Operation(
            chip.IsSpi ? OperationKind.Read : OperationKind.Control,
            new Method($"public {Nand}.ParameterPage ReadParameterPage", "Reads the parameter page and checks its CRC.")
            {
                Remarks = Join(
                    " ",
                    [
                        "<see cref=\"Parameters\"/> adds the vendor's fields and the comparison with the definition.",
                        chip.SectionNote("parameterPage"),
                    ]),
                Returns = "The first copy whose CRC holds, or else the copies' majority.",
                Throws = [("NandUncorrectableException", "No copy and no majority holds its CRC.")],
            },
            Lines($"byte[] copies = new byte[{ChipQueries.ParameterCopiesBytes}];", load),
            Braces(
                $"if (!{Nand}.ParameterPage.TryParse(copies, out {Nand}.ParameterPage? page))",
                $"throw new {Nand}.NandUncorrectableException(new(Info.Name, _operation!), \"no copy of the parameter page holds its CRC, "
                    + "nor does their majority.\");"),
            extended,
            "return page;");
    }

    private static string? UniqueId(OperationBuilder build)
    {
        Chip chip = build.Chip;
        if (chip.UniqueId is not { } id || !(chip.Has("ReadUniqueIdBytes") || chip.Has("StartReadUniqueId")))
        {
            return null;
        }

        var method = new Method("public byte[] ReadUniqueId", "Reads the ID that the factory gave this one chip.")
        {
            Remarks = chip.SectionNote("uniqueId"),
            Returns = $"Its {id.Bytes} bytes.",
        };
        string buffer = $"byte[] id = new byte[{id.Bytes}];";
        string start = "StartReadUniqueId();\nWaitReady();";
        if (chip.Has("ReadUniqueIdBytes") || !id.HasComplement)
        {
            return build.Operation(
                OperationKind.Control,
                method,
                Lines(buffer, chip.Has("ReadUniqueIdBytes") ? "ReadUniqueIdBytes(id);" : start + "\nReadData(id);", "return id;"));
        }

        return build.Operation(
            OperationKind.Control,
            method with { Throws = [("NandUncorrectableException", "No copy agrees with its complement.")] },
            Code($$"""
                {{start}}
                {{Bytes}} copy = stackalloc byte[{{2 * id.Bytes}}];
                for (int index = 0; index < {{id.Copies}}; index++)
                {
                    if (index > 0)
                    {
                        ChangeReadColumn(index * copy.Length);
                    }

                    ReadData(copy);
                    int agreeing = 0;
                    while (agreeing < {{id.Bytes}} && (copy[agreeing] ^ copy[{{id.Bytes}} + agreeing]) == 0xFF)
                    {
                        agreeing++;
                    }

                    if (agreeing == {{id.Bytes}})
                    {
                        return copy.Slice(0, {{id.Bytes}}).ToArray();
                    }
                }

                throw new {{Nand}}.NandUncorrectableException(
                    new(Info.Name, _operation!), "no copy of the unique ID agrees with its complement.");
                """));
    }
}
