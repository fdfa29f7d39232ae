using System.Net;
using Microsoft.AspNetCore.Connections;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Grains.Coordination;
using OrbitGrid.Grains.Work;

namespace OrbitGrid.Grains.Hosting;

/// <summary>A cluster of one inside this process. It runs the same grains as any silo, and listens on no port.</summary>
internal sealed class EmbeddedSilo(IHost host, ComputeThreads threads) : IAsyncDisposable
{
    private const string OnlyCampaign = "local";

    public ICoordinatorGrain Coordinator => host.Services.GetRequiredService<IGrainFactory>().Coordinator(OnlyCampaign);

    private Worker Worker => host.Services.GetRequiredService<Worker>();

    public static async Task<EmbeddedSilo> StartAsync(EngineSettings settings)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        var threads = new ComputeThreads(settings);
        builder.UseOrleans(silo => silo.UseLocalhostClustering(gatewayPort: 0).AddEngine(settings, threads));
        if (Exporters.AnyConfigured)
        {
            builder.AddExporters();
            builder.Logging.SetMinimumLevel(LogLevel.Critical).AddFilter("OrbitGrid", LogLevel.Information);
        }

        builder.Services.AddSingleton<IHostLifetime, CallerOwnsSignals>();
        foreach (var listener in builder.Services.Where(service => service.ServiceType == typeof(IConnectionListenerFactory)).ToList())
            builder.Services.AddKeyedSingleton<IConnectionListenerFactory, DeafListener>(listener.ServiceKey);
        var host = builder.Build();
        await host.StartAsync();
        Telemetry.Announce(settings.Threads);
        var silo = new EmbeddedSilo(host, threads);
        silo.Worker.Start();
        return silo;
    }

    public async Task SubmitAsync(Campaign campaign, SubmitOptions? options = null, Action<string>? say = null)
    {
        await Coordinator.SubmitAsync(campaign, options ?? new(), say ?? (_ => { }));
        await Worker.RefreshAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await Worker.DrainAsync(TimeSpan.Zero);
        await host.StopAsync();
        host.Dispose();
        threads.Dispose();
    }

    private sealed class DeafListener : IConnectionListenerFactory, IConnectionListener
    {
        private readonly TaskCompletionSource<ConnectionContext?> _unbound = new();

        public EndPoint EndPoint { get; } = new IPEndPoint(IPAddress.Loopback, 0);

        public ValueTask<IConnectionListener> BindAsync(EndPoint endpoint, CancellationToken cancellationToken = default) => new(this);

        public ValueTask<ConnectionContext?> AcceptAsync(CancellationToken cancellationToken = default) => new(_unbound.Task);

        public ValueTask UnbindAsync(CancellationToken cancellationToken = default) => DisposeAsync();

        public ValueTask DisposeAsync()
        {
            _unbound.TrySetResult(null);
            return default;
        }
    }
}
