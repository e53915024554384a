namespace NandGen.Analyzers.Usage;

/// <summary>A method reads records and sends them somewhere, but drops them without knowing that they have arrived.</summary>
internal sealed class EarlyDrops(Context context)
{
    public void Check(Site drop)
    {
        if (drop.Facts[Word.Drops] is not { } record || !ReachesPastRecord(drop, record))
        {
            return;
        }

        IOperation[] code = [.. drop.Code.Function().Inside()];
        IOperation[] reads = Array.FindAll(code, each => context.Facts.Covers(each.Symbol()) && Holds(each.Type, record));
        IOperation[] sends = [.. SendsIn(code, record)];
        if (reads is [var read] && read.Precedes(drop.Code) && sends is [var send] && !IsFollowedByAnother(drop, send, code)
            && FaultOf(send, drop.Code) is { } fault)
        {
            Expr cause = drop.Use.At(send);
            string message = $"{drop.Name} is wrong: {send.Symbol()!.Name} ({Findings.Line(cause, drop.Use)}) {fault}, so a failure loses "
                + "the records; drop them only once they have arrived [dropped-early]";
            context.Findings.Add(new Misuse(UsageDescriptors.DroppedEarly, drop.Use, message) { Cause = cause });
        }
    }

    private static bool Holds(ITypeSymbol? type, string record) => type?.Name == record
        || (type as IArrayTypeSymbol)?.ElementType.Name == record
        || (type as INamedTypeSymbol)?.TypeArguments.Any(each => each.Name == record) == true;

    /// <summary>Whether a later drop behind the send is the one for the records, so that this one is for others.</summary>
    private static bool IsFollowedByAnother(Site drop, IOperation send, IOperation[] code) =>
        Array.Exists(code, each => drop.Member.Is(each.Symbol()) && drop.Code.Precedes(each) && send.Precedes(each));

    private static string? FaultOf(IOperation send, IOperation drop)
    {
        if (drop.LeadsTo(send))
        {
            return "comes after it";
        }

        if (!send.IsWaitedFor())
        {
            return send.Outer().Parent is IExpressionStatementOperation || send.IsDiscarded() ? "is not awaited" : null;
        }

        ITryOperation? attempt = send.TryAround();
        if (attempt is null || attempt.Body.Holds(drop) || Handlers.NotesSuccess(attempt, send))
        {
            return null;
        }

        bool goesOn = attempt.Finally?.Holds(drop) == true || (attempt.Catches.Any(Handlers.OnlyLogs) && attempt.LeadsTo(drop));
        return goesOn ? "may have failed" : null;
    }

    /// <summary>Whether the bound is worked out from a record that was read. A record's own number keeps that record.</summary>
    private bool ReachesPastRecord(Site drop, string record)
    {
        IOperation bound = drop.Code.Argument(0)!;
        IEnumerable<IOperation?> earlier = bound.Inside().OfType<ILocalReferenceOperation>()
            .SelectMany(use => context.Source.ValuesOf(use.Local));
        return earlier.OfType<IOperation>().Where(value => value.Precedes(drop.Code)).Append(bound)
            .SelectMany(value => value.Inside())
            .Any(each => each is IBinaryOperation { OperatorKind: BinaryOperatorKind.Add } sum
                && sum.Inside().Any(part => part is IPropertyReferenceOperation && part.Receiver()?.Type?.Name == record));
    }

    /// <summary>The asynchronous calls that are given records, or a variable that has been filled from them.</summary>
    private IEnumerable<IOperation> SendsIn(IOperation[] code, string record)
    {
        var filled = new HashSet<ISymbol?>(SymbolEqualityComparer.Default);
        foreach (IOperation each in code)
        {
            if (each is IVariableDeclaratorOperation { Symbol.Type.SpecialType: SpecialType.None or SpecialType.System_String } declared
                && HasRecords(declared))
            {
                filled.Add(declared.Symbol);
            }
            else if (each is IInvocationOperation call && !context.Facts.Covers(call.TargetMethod) && call.Arguments.Any(HasRecords))
            {
                if (call.Type.IsTask() && !Holds(call.Type.Awaited(), record))
                {
                    yield return call;
                }
                else if (call.Instance is ILocalReferenceOperation collection)
                {
                    filled.Add(collection.Local);
                }
            }
        }

        bool HasRecords(IOperation value) => value.Descendants().OfType<ILocalReferenceOperation>().Any(use =>
            (Holds(use.Type, record) || filled.Contains(use.Local)) && use.Parent?.Type?.SpecialType is null or SpecialType.None);
    }
}
