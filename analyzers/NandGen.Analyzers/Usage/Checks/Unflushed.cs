using System.Text.RegularExpressions;
using NandGen.Analyzers.Code;
using NandGen.Analyzers.Reporting;

namespace NandGen.Analyzers.Usage;

/// <summary>A write to an object from elsewhere is not flushed, although the code shows that it is meant to last.</summary>
/// <remarks>Without such a sign it is right, since other code may flush the object.</remarks>
internal sealed class Unflushed(Context context)
{
    private static readonly Regex Assurance =
        new(@"(?<!\b(not|be|later) )\b(stored|saved|persisted|durabl[ey])\b", RegexOptions.IgnoreCase);

    private static readonly Regex Consequence =
        new("^_?(?i:ack(nowledge)?|confirm|reboot|shutdown|power(off|down)|cutpower)([A-Z]|$)|^Log.*(Stored|Saved|Persisted)$");

    public void Check(Entry[] entries)
    {
        bool flushesAnywhere = entries.SelectMany(entry => entry.Sites).Any(MayFlush);
        foreach (Entry entry in entries.Where(each => !Array.Exists(each.Sites, site => site.Has(Word.Begins) || site.Has(Word.Owns))))
        {
            if (Array.FindLast(entry.Sites, site => site.Has(Word.Until)) is not { } write)
            {
                continue;
            }

            string? fault = AfterAssurance(write) ?? (flushesAnywhere ? null : OfPrivateOwner(write));
            if (fault is not null)
            {
                string message = $"{write.Name} may be lost: {fault}; call {write.Facts[Word.Until]} after it [never-flushed]";
                context.Findings.Add(new Misuse(UsageDescriptors.Unflushed, write.Use, message) { Fix = Flush(write) });
            }
        }
    }

    private static bool MayFlush(Site site) => site.Has(Word.Flushes) || site.Has(Word.Commits) || site.Member.IsDisposal();

    private static SourceEdit? Flush(Site write)
    {
        string method = write.Facts[Word.Until]!;
        string wait = write.Code.Type.IsTask() ? "await " : "";
        bool canWait = wait.Length == 0 || write.Code.Outer() is IAwaitOperation;
        return canWait && write.Code.Receiver() is { } receiver and not IInvocationOperation
            ? Edits.After($"Call {method}", write.Code.Syntax, $"{wait}{receiver.Syntax}.{method}();")
            : null;
    }

    /// <summary>Whether code tells someone that the data is safe, or does what only then is safe.</summary>
    private static bool Assures(IOperation code) => code switch
    {
        ILiteralOperation { ConstantValue.Value: string text } => Assurance.IsMatch(text),
        ISimpleAssignmentOperation { Value.ConstantValue.Value: true } flag => Assurance.IsMatch(flag.Target.Symbol()?.Name ?? ""),
        IInvocationOperation { TargetMethod.MethodKind: MethodKind.DelegateInvoke, Instance: { } callback } =>
            Consequence.IsMatch(callback.Symbol()?.Name ?? ""),
        IInvocationOperation { TargetMethod: var method } => (Consequence.IsMatch(method.Name) && method.ContainingType.Name != "Socket")
            || (method.ContainingType.Name, method.Name) is ("File", "Delete") or ("Environment", "Exit" or "FailFast"),
        _ => false,
    };

    private string? AfterAssurance(Site write)
    {
        foreach (Expr call in (write.Use.Frame?.Calls() ?? []).Prepend(write.Use))
        {
            foreach (IOperation later in call.Code.Function().Inside().Where(call.Code.Precedes))
            {
                if (Flushes(call.At(later)))
                {
                    return null;
                }

                if (Assures(later) && call.Code.LeadsTo(later))
                {
                    return $"the code goes on as if it were stored ({Findings.Line(call.At(later), write.Use)})";
                }
            }
        }

        return null;
    }

    private bool Flushes(Expr code)
    {
        if (code.Code is not (IInvocationOperation or IMethodReferenceOperation))
        {
            return false;
        }

        if (context.Tracer.SiteAt(code) is { } site)
        {
            return MayFlush(site);
        }

        return code.Code.Symbol()!.Name.Contains("Flush")
            || (context.HelperOf(code) is { } helper && context.SitesIn(helper).Exists(MayFlush));
    }

    private string? OfPrivateOwner(Site write)
    {
        Site? owner = Array.Find(context.Tracer.ViewsOf(write.Subject), view => view.Has(Word.Owns));
        ISymbol?[] holders = [write.Code.Receiver()?.Symbol(), owner?.Code.Holder()];
        return Array.TrueForAll(holders, IsOnlyCalled) ? $"nothing flushes or disposes of {holders[1]!.Name}" : null;
    }

    private bool IsOnlyCalled(ISymbol? holder) => holder is IFieldSymbol { DeclaredAccessibility: Accessibility.Private }
        && context.Source.UsesOf(holder).All(use => use.IsWritten()
            || use.Parent is IPropertyReferenceOperation or IInvocationOperation { Type.Name: not nameof(Stream) });
}
