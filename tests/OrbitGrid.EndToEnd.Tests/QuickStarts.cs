using OrbitGrid.EndToEnd.Tests;

[assembly: AssemblyFixture(typeof(QuickStarts))]

// Cluster tests mostly wait, so two at a time would leave two cores idle.
[assembly: Xunit.v3.Parallelization(MaxThreads = 3)]

namespace OrbitGrid.EndToEnd.Tests;

/// <summary>
/// These tests start hundreds of short processes, which spend most of their time in the JIT compiler. The settings here, which they
/// inherit, save a quarter of the processor time. The benchmarks run the tool with the runtime's defaults.
/// </summary>
public sealed class QuickStarts
{
    public QuickStarts()
    {
        Environment.SetEnvironmentVariable("DOTNET_EnableWriteXorExecute", "0");

        // Calls, in hexadecimal, before a method is compiled again.
        Environment.SetEnvironmentVariable("DOTNET_TC_CallCountThreshold", "4000");
    }
}
