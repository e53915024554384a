global using System.Text.Json.Nodes;
global using System.Text.Json.Serialization;
global using NandGen.Dumps;
global using NandGen.Tool.Files;
global using NandGen.Tool.Parts;
global using NandGen.Tool.Shell;
global using Part = NandGen.CataloguePart;
