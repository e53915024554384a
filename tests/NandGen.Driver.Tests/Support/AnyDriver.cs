using System.Dynamic;
using System.Linq.Expressions;
using System.Reflection;

namespace NandGen.Driver.Tests;

/// <summary>
/// Calls the typed methods of any generated driver by name, so that one test serves all parts. A tuple stands for a page
/// address, a number for a block address, and an array for a span.
/// </summary>
internal sealed class AnyDriver(INandChip driver) : DynamicObject
{
    public override bool TryInvokeMember(InvokeMemberBinder binder, object?[]? args, out object? result)
    {
        MethodInfo method = driver.GetType().GetMethods()
            .Where(candidate => candidate.Name == binder.Name && candidate.GetParameters().Length >= args!.Length)
            .MinBy(candidate => candidate.GetParameters().Length) ?? throw new MissingMethodException(driver.Info.Name, binder.Name);
        Expression call = Expression.Call(
            Expression.Constant(driver),
            method,
            method.GetParameters().Select(parameter =>
                Argument(parameter.Position < args!.Length ? args[parameter.Position] : parameter.DefaultValue, parameter.ParameterType)));
        Expression boxed = method.ReturnType == typeof(void)
            ? Expression.Block(call, Expression.Constant(null))
            : Expression.Convert(call, typeof(object));
        result = Expression.Lambda<Func<object?>>(boxed).Compile()();
        return true;
    }

    private static Expression Argument(object? value, Type type) => (value, type.Name) switch
    {
        (ValueTuple<int, int> page, _) =>
            Expression.New(type.GetConstructors()[0], Expression.Constant(page.Item1), Expression.Constant(page.Item2)),
        (int block, "BlockAddress") => Expression.New(type.GetConstructors()[0], Expression.Constant(block)),
        (null, _) => Expression.Default(type),
        _ => Expression.Convert(Expression.Constant(value), type),
    };
}
