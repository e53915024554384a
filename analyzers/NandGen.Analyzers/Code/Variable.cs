using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;
using NandGen.Analyzers.Values;

namespace NandGen.Analyzers.Code;

/// <summary>How one body uses a local, a parameter, or a field or property that it assigns.</summary>
internal sealed class Variable(ISymbol symbol)
{
    private List<int>? _assignments;

    public ISymbol Symbol { get; } = symbol;

    public Place Place { get; } = new(symbol is IParameterSymbol ? Origin.Named : Origin.Murky, isLocal: true);

    /// <summary>Whether it is a primary constructor's parameter, which other members use like a field.</summary>
    public bool IsFieldLike { get; } =
        symbol is IParameterSymbol { ContainingSymbol: IMethodSymbol { MethodKind: MethodKind.Constructor } constructor }
        && constructor.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax() is TypeDeclarationSyntax;

    /// <summary>The places in the code that give it a value. Anything but a local has one to begin with.</summary>
    public int Writes { get; set; } = symbol is ILocalSymbol ? 0 : 1;

    /// <summary>Whether a lambda or local function uses it from outside.</summary>
    public bool IsCaptured { get; set; }

    /// <summary>Whether it can change out of sight: through a reference, a pointer or a function that captures it.</summary>
    public bool IsUntracked { get; set; }

    /// <summary>The mention of it that comes last in the source.</summary>
    public IOperation? LastUse { get; set; }

    /// <summary>The expressions that are assigned to it.</summary>
    public List<IOperation> Sources { get; } = [];

    public void NoteAssignment(IOperation reference)
    {
        Writes++;
        (_assignments ??= []).Add(reference.Syntax.SpanStart);
    }

    public bool IsWrittenIn(TextSpan code)
    {
        for (int i = 0; i < _assignments?.Count; i++)
        {
            if (code.Contains(_assignments[i]))
            {
                return true;
            }
        }

        return false;
    }
}
