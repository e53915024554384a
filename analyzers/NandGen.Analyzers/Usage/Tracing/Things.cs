using NandGen.Analyzers.Code;

namespace NandGen.Analyzers.Usage;

/// <summary>Tells which object an expression means, wherever in the code it stands.</summary>
internal sealed class Things(FactIndex facts, Tracer tracer, SourceCode source, Services services)
{
    public Thing Of(Expr value)
    {
        TooComplexException.ThrowIfStackIsLow();
        Expr origin = tracer.Origin(value);
        if (services.TypeOf(origin) is { } service && !IsMadeForEach(service, origin))
        {
            return new Thing(service);
        }

        return origin.Code switch
        {
            IInstanceReferenceOperation self => new Thing(self.Type!),
            ITypeOfOperation type => new Thing(type.TypeOperand, new Thing(type.Kind)),
            IParameterReferenceOperation { Parameter: var parameter } when !IsReassigned(parameter) =>
                new Thing(parameter, OfSelf(origin.Frame?.Self)),
            ILocalReferenceOperation { Local: var local } when source.ValuesOf(local).Count() == 1 => new Thing(local, Of(origin.Frame)),
            IMemberReferenceOperation { Member: var member } when origin.Code.Arguments().IsEmpty && !IsReassigned(member) =>
                new Thing(member.OriginalDefinition, OfSelf(tracer.OwnerOf(origin))),
            _ => new Thing(origin.Code.Syntax, Of(origin.Frame)),
        };
    }

    /// <summary>What has the blocks of a device: itself, or the partition that it is opened on by name.</summary>
    public Thing BlocksOf(Expr device)
    {
        Expr origin = tracer.Origin(device);
        return origin.Code is IInvocationOperation { Arguments: [var name] } && facts.Of(name.Parameter).Has(Word.Identifies)
            && tracer.Constant(origin.At(name.Value)) is { } path
                ? new Thing(path)
                : Of(device);
    }

    /// <summary>The chip or device under all the views of a value.</summary>
    public Expr Under(Expr value) => tracer.ViewsOf(value).LastOrDefault()?.Subject ?? value;

    /// <summary>The bus on which a value is made, if it is a driver.</summary>
    public Expr? BusOf(Expr value)
    {
        Expr made = tracer.Origin(value);
        bool isDriver = facts.Of(made.Code.Symbol()).Has(Word.Drives)
            || (made.Code is IObjectCreationOperation && facts.Of(made.Code.Type).Has(Word.Device));
        return isDriver && made.Code.Arguments() is [{ Parameter.Type: { TypeKind: TypeKind.Interface } type } bus, ..]
            && facts.IsNearby(type) && !facts.IsFollowed(type)
                ? made.At(bus.Value)
                : null;
    }

    private Thing? Of(Frame? frame) => frame?.Call is { } call ? new Thing(call.Code.Syntax, Of(call.Frame)) : OfSelf(frame?.Self);

    private Thing? OfSelf(Expr? self) => self is null ? null : Of(self);

    private bool IsMadeForEach(ITypeSymbol service, Expr request) =>
        services.Of(service, (request.Frame?.Self ?? request).Code).Any(each => Services.IsShortLived(each.TargetMethod));

    private bool IsReassigned(ISymbol variable) =>
        source.WritesOf(variable).Any(use => variable is IParameterSymbol || use.Root() is not IConstructorBodyOperation);
}
