namespace OrbitGrid.Benchmarks;

internal static class Machine
{
    /// <summary>" of" and the processor's name, where the system tells it.</summary>
    public static string Processor => !File.Exists("/proc/cpuinfo") ? ""
        : string.Concat(File.ReadLines("/proc/cpuinfo").Where(line => line.StartsWith("model name", StringComparison.Ordinal)).Take(1)
            .Select(line => $" of{line.Split(':')[1]}"));
}
