namespace NandGen.Analyzers.Usage;

/// <summary>What a type registers for dependency injection. It goes by the names that Microsoft's container has made usual.</summary>
/// <param name="registrations">Its registrations of services and of endpoints.</param>
internal sealed class Services(List<IInvocationOperation> registrations)
{
    private bool HasEndpoints { get; } = registrations.Exists(call => Endpoints.IsMapping(call.TargetMethod));

    public static bool IsRegistration(IMethodSymbol method) => IsSingleton(method) || IsShortLived(method) || IsHosted(method);

    public static bool IsHosted(IMethodSymbol method) => method.Name == "AddHostedService";

    public static bool IsShortLived(IMethodSymbol method) =>
        method.Name is "AddScoped" or "AddTransient" or "TryAddScoped" or "TryAddTransient" or "AddKeyedScoped" or "AddKeyedTransient";

    /// <summary>The type that a call takes from the container.</summary>
    private static ITypeSymbol? Requested(IOperation operation) =>
        operation is IInvocationOperation { TargetMethod: { Name: "GetRequiredService" or "GetService", TypeArguments: [var type] } }
            ? type
            : null;

    /// <summary>The registration whose factory a function is.</summary>
    public static IInvocationOperation? RegistrationOf(IOperation function) =>
        function.Taker() is IInvocationOperation call && IsRegistration(call.TargetMethod) ? call : null;

    /// <summary>The factory or the instance that a registration is given.</summary>
    public static IOperation? ProviderIn(IInvocationOperation registration) =>
        registration.Arguments.LastOrDefault(argument => argument.Parameter?.Ordinal > 0 || registration.Instance is not null)?.Value;

    /// <summary>The registrations of a service in the member that holds an operation or, if that has none, in the whole type.</summary>
    public IInvocationOperation[] Of(ITypeSymbol type, IOperation operation)
    {
        IInvocationOperation[] all =
            [.. registrations.Where(call => call.TargetMethod.TypeArguments is [var served, ..] && served.Is(type) && !IsKeyed(call))];
        return Array.FindAll(all, call => call.Root().Holds(operation)) is [_, ..] beside ? beside : all;
    }

    /// <summary>The type of the service that a value is, if the container supplies it.</summary>
    public ITypeSymbol? TypeOf(Expr value)
    {
        bool isInjected = value.Code is IParameterReferenceOperation { Parameter: var parameter } && parameter.IsOfConstructor()
            && parameter.GetAttributes().IsEmpty
            && value.Frame?.Self?.Code is IInvocationOperation maker
            && (IsRegistration(maker.TargetMethod) || Requested(maker) is not null);
        isInjected |= HasEndpoints && value.Code is IParameterReferenceOperation use && Endpoints.IsInjected(use, value.Frame);
        return isInjected ? value.Code.Type : Requested(value.Code);
    }

    private static bool IsSingleton(IMethodSymbol method) => method.Name is "AddSingleton" or "TryAddSingleton" or "AddKeyedSingleton";

    private static bool IsKeyed(IInvocationOperation call) => call.TargetMethod.Name.Contains("Keyed");
}
