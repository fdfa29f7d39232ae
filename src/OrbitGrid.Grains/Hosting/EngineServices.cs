using Microsoft.Extensions.DependencyInjection;
using OrbitGrid.Grains.Work;

namespace OrbitGrid.Grains.Hosting;

internal static class EngineServices
{
    /// <summary>What every silo has, embedded or in a cluster.</summary>
    public static ISiloBuilder AddEngine(this ISiloBuilder silo, EngineSettings settings, ComputeThreads threads)
    {
        silo.Services.AddSingleton(settings).AddSingleton(threads).AddSingleton<Worker>();
        return silo;
    }
}
