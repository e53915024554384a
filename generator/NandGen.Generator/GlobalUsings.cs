global using NandGen.Definitions.Model;
global using NandGen.Generator.Emit.Text;
global using static NandGen.Generator.Emit.Text.Syntax;
global using static NandGen.Generator.Emit.Text.TypeNames;
