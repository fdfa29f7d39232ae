using System.Reflection;
using System.Runtime.InteropServices;
using OrbitGrid.Benchmarks;
using OrbitGrid.Numerics.Simd;

// Usage: dotnet run -c Release --project tests/OrbitGrid.Benchmarks [-- NAME...]
var all = Assembly.GetExecutingAssembly().GetTypes()
    .Where(type => type.IsClass && type.IsAssignableTo(typeof(IBenchmark)))
    .Select(type => (IBenchmark)Activator.CreateInstance(type))
    .OrderBy(benchmark => benchmark.Name).ToList();
if (args.Except(all.Select(benchmark => benchmark.Name)).FirstOrDefault() is { } unknown)
{
    Console.Error.WriteLine(
        $"There is no benchmark '{unknown}'. Use any of: {string.Join(", ", all.Select(benchmark => benchmark.Name))}.");
    return 2;
}

Console.WriteLine($"{Environment.ProcessorCount} cores{Machine.Processor}, {Lanes.Widest} lanes, "
    + $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}.");
Console.WriteLine("Rivals take turns after a warm-up, and each figure is a median. "
    + "\"Start to exit\" is a whole process, with its peak resident memory.\n");
Console.WriteLine("| benchmark | work | measured | target |\n|---|---|---|---|");
foreach (var benchmark in all.Where(benchmark => args.Length == 0 || args.Contains(benchmark.Name)))
{
    foreach (var figure in benchmark.Measure())
        Console.WriteLine($"| `{benchmark.Name}` | {figure.Work} | {figure.Measured} | {figure.Target} |");
}

return 0;
