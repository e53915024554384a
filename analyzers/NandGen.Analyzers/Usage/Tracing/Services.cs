namespace NandGen.Analyzers.Usage;

/// <summary>What a method registers for dependency injection. It goes by the names that Microsoft's container has made usual.</summary>
internal sealed class Services
{
    private readonly Dictionary<IOperation, IInvocationOperation[]> _registrations = [];

    public static bool IsRegistration(IMethodSymbol method) => IsSingleton(method) || IsShortLived(method) || IsHosted(method);

    public static bool IsHosted(IMethodSymbol method) => method.Name == "AddHostedService";

    public static bool IsShortLived(IMethodSymbol method) =>
        method.Name is "AddScoped" or "AddTransient" or "TryAddScoped" or "TryAddTransient" or "AddKeyedScoped" or "AddKeyedTransient";

    /// <summary>The type that a call takes from the container.</summary>
    public static ITypeSymbol? Requested(IOperation operation) =>
        operation is IInvocationOperation { TargetMethod: { Name: "GetRequiredService" or "GetService", TypeArguments: [var type] } }
            ? type
            : null;

    /// <summary>The registration whose factory a function is.</summary>
    public static IInvocationOperation? RegistrationOf(IOperation function) =>
        function.Taker() is IInvocationOperation call && IsRegistration(call.TargetMethod) ? call : null;

    /// <summary>The factory or the instance that a registration is given.</summary>
    public static IOperation? ProviderIn(IInvocationOperation registration) =>
        registration.Arguments.LastOrDefault(argument => argument.Parameter?.Ordinal > 0 || registration.Instance is not null)?.Value;

    /// <summary>The registrations in the member that holds an operation.</summary>
    public IInvocationOperation[] Beside(IOperation operation)
    {
        IOperation root = operation.Root();
        if (!_registrations.TryGetValue(root, out IInvocationOperation[]? found))
        {
            _registrations[root] = found =
                [.. root.Descendants().OfType<IInvocationOperation>().Where(call => IsRegistration(call.TargetMethod))];
        }

        return found;
    }

    /// <summary>The registrations of a type in the member that holds an operation.</summary>
    public IInvocationOperation[] Of(ITypeSymbol type, IOperation operation) =>
        [.. Beside(operation).Where(call => call.TargetMethod.TypeArguments is [var served, ..] && served.Is(type) && !IsKeyed(call))];

    private static bool IsSingleton(IMethodSymbol method) => method.Name is "AddSingleton" or "TryAddSingleton" or "AddKeyedSingleton";

    private static bool IsKeyed(IInvocationOperation call) => call.TargetMethod.Name.Contains("Keyed");
}
