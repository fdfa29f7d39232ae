using System.Collections.Concurrent;
using System.Reflection;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>Tells functions apart, although a lambda that captures variables is a new delegate at each call.</summary>
/// <param name="Owner">The object of a method such as <c>model.Solve</c>; null for a lambda or a static method.</param>
/// <param name="Others">
/// The functions that a lambda has captured, as a chain. They tell the uses of a wrapper apart.
/// </param>
internal sealed record FunctionIdentity(MethodInfo Method, object? Owner, object? Others)
{
    // A recursive lambda captures itself.
    private const int MaxDepth = 3;

    private static readonly ConcurrentDictionary<Type, FieldInfo[]> CapturedFunctions = [];

    public static FunctionIdentity Of(Delegate function, int depth = 0)
    {
        // The compiler starts the names of lambdas, of local functions and of their closures with '<'.
        var method = function.Method;
        if (!method.Name.StartsWith('<') || function.Target is null)
            return new(method, function.Target, null);

        object? others = null;
        foreach (var field in depth < MaxDepth
            ? CapturedFunctions.GetOrAdd(function.Target.GetType(), FunctionFields) : [])
        {
            if (field.GetValue(function.Target) is Delegate captured && captured.Method.ReturnType != typeof(void))
                others = (others, Of(captured, depth + 1));
        }

        return new(method, null, others);
    }

    // The compiler's own fields cache delegates, and are filled only when those are first used.
    private static FieldInfo[] FunctionFields(Type closure) => !closure.Name.StartsWith('<') ? [] : Array.FindAll(
        closure.GetFields(BindingFlags.Instance | BindingFlags.Public),
        field => field.FieldType.IsSubclassOf(typeof(Delegate)) && !field.Name.StartsWith('<'));
}
