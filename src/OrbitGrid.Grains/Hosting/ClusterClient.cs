using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Grains.Coordination;
using Orleans.Configuration;
using Orleans.Messaging;

namespace OrbitGrid.Grains.Hosting;

/// <summary>A connection to a cluster's gateways. It needs no access to the result store.</summary>
internal sealed class ClusterClient(IHost host, string root)
{
    private static readonly TimeSpan ConnectLimit = TimeSpan.FromSeconds(11);

    public IGrainFactory Grains { get; } = host.Services.GetRequiredService<IClusterClient>();

    /// <summary>Where the silos keep results.</summary>
    public string Root => root;

    /// <exception cref="IOException">The cluster is unreachable, or refuses us.</exception>
    public static async Task<ClusterClient> ConnectAsync(ClusterAccess access, CancellationToken interrupt)
    {
        using var deadline = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        deadline.CancelAfter(ConnectLimit);
        await access.CheckRedisAsync().WaitAsync(interrupt);
        var host = Build(access);
        var gateways = host.Services.GetRequiredService<IGatewayListProvider>();
        IList<Uri> listed = [];
        try
        {
            await gateways.InitializeGatewayListProvider().WaitAsync(deadline.Token);
            while ((listed = await gateways.GetGateways().WaitAsync(deadline.Token)).Count == 0)
                await Task.Delay(250, deadline.Token);
            foreach (var gateway in listed)
                access.RequireProtection(IPAddress.Parse(gateway.Host.Trim('[', ']')), "The cluster's gateway");
            await host.StartAsync(deadline.Token).WaitAsync(deadline.Token);
            var registry = host.Services.GetRequiredService<IClusterClient>().Registry();
            return new ClusterClient(host, await RetryAsync(registry.Root, ConnectLimit, null, deadline.Token));
        }
        catch (Exception error) when (error is not InputException && !interrupt.IsCancellationRequested)
        {
            throw new IOException(listed.Count == 0
                ? $"The cluster is unreachable: Redis at {access.Redis} lists no silo of cluster '{access.ClusterId}'. "
                    + "Start one with 'orbitgrid silo', or check --cluster-id."
                : $"The cluster is unreachable: its silos ({string.Join(", ", listed.Take(3).Select(gateway => gateway.Authority))}) did "
                    + "not answer, or refused this client. " +
                    (access.Tls is null ? "If they use TLS, give --tls a client certificate."
                        : "They must use TLS, with the same authority as --tls."), error);
        }
    }

    /// <summary>Repeats a call while silos die and grains move. The call must be safe to repeat.</summary>
    public static async Task<T> RetryAsync<T>(Func<Task<T>> call, TimeSpan limit, Action? whenSlow, CancellationToken interrupt)
    {
        for (var start = Environment.TickCount64; ; await Task.Delay(250, interrupt))
        {
            try
            {
                return await call().WaitAsync(interrupt);
            }
            catch (Exception error) when (error is OrleansException or TimeoutException
                || (error is OperationCanceledException && !interrupt.IsCancellationRequested))
            {
                var waited = TimeSpan.FromMilliseconds(Environment.TickCount64 - start);
                if (waited > limit)
                    throw new IOException($"The cluster has not answered for {waited.TotalSeconds:0} s. "
                        + "Its campaigns go on when it is back; run this command again then.", error);
                if (waited.TotalSeconds > 15)
                    whenSlow?.Invoke();
            }
        }
    }

    private static IHost Build(ClusterAccess access)
    {
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        builder.UseOrleansClient(client =>
        {
            client.UseRedisClustering(access.Configure).Configure<ClusterOptions>(access.Configure)
                .Configure<GatewayOptions>(options => options.GatewayListRefreshPeriod = TimeSpan.FromSeconds(2))
                .Configure<ClientMessagingOptions>(options => options.ResponseTimeout = TimeSpan.FromSeconds(10))
                .UseConnectionRetryFilter(async (_, cancellation) =>
                {
                    await Task.Delay(250, cancellation);
                    return true;
                });
            if (access.Tls is { } tls)
                client.UseTls(tls.Configure);
        });
        builder.Services.AddSingleton<IHostLifetime, CallerOwnsSignals>();
        return builder.Build();
    }
}
