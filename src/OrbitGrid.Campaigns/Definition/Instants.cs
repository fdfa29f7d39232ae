using System.Reflection;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>The engine knows no epoch type. It takes for one whatever can have seconds added and be subtracted to seconds.</summary>
internal static class Instants
{
    public static bool Are(Type type) => Addition(type) is not null && Subtraction(type)?.ReturnType == typeof(double);

    public static object Later(object instant, double seconds) => Addition(instant.GetType())!.Invoke(null, [instant, seconds])!;

    public static double SecondsBetween(object from, object to) => (double)Subtraction(from.GetType())!.Invoke(null, [to, from])!;

    private static MethodInfo? Addition(Type type) => type.GetMethod("op_Addition", [type, typeof(double)]);

    private static MethodInfo? Subtraction(Type type) => type.GetMethod("op_Subtraction", [type, type]);
}
