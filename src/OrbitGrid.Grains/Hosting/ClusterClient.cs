using System.Diagnostics;
using System.Net;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Grains.Coordination;
using Orleans.Configuration;
using Orleans.Messaging;
using StackExchange.Redis;

namespace OrbitGrid.Grains.Hosting;

/// <summary>A connection to a cluster's gateways. It needs no access to the result store.</summary>
internal sealed class ClusterClient(IHost host, string root)
{
    public IGrainFactory Grains { get; } = host.Services.GetRequiredService<IClusterClient>();

    /// <summary>Where the silos keep results.</summary>
    public string Root => root;

    /// <exception cref="IOException">The cluster is unreachable, or refuses us.</exception>
    public static async Task<ClusterClient> ConnectAsync(ClusterAccess access, CancellationToken interrupt)
    {
        var clock = Stopwatch.StartNew();
        var toldOfWait = false;
        await access.CheckRedisAsync(WhenSlow, interrupt);
        var host = Build(access);
        var list = host.Services.GetRequiredService<IGatewayListProvider>();
        var gateways = await ListGatewaysAsync(access, list, interrupt);
        using var abandon = CancellationTokenSource.CreateLinkedTokenSource(interrupt);
        var connecting = JoinAsync(host, abandon.Token);

        // A silo that is just dying may look like one that refuses us, but not twice.
        for (var refusals = 0; await Task.WhenAny(connecting, Task.Delay(2000, interrupt)) != connecting;)
        {
            interrupt.ThrowIfCancellationRequested();
            var looking = Task.WhenAll(gateways.Take(8).Select(gateway => Obstacle.AtGatewayAsync(gateway, access.Tls)));
            if (await Task.WhenAny(connecting, looking).WaitAsync(interrupt) == connecting)
                break;
            var obstacles = await looking;
            var worst = obstacles.MaxBy(obstacle => obstacle.Lasts)!;
            refusals = obstacles.All(obstacle => obstacle.Lasts) ? refusals + 1 : 0;
            if (refusals == 2 || clock.Elapsed > Obstacle.Patience)
            {
                await abandon.CancelAsync();
                throw new IOException($"The cluster is unreachable. {worst.Text}");
            }

            if (!worst.Lasts)
                WhenSlow(worst.Text);
            gateways = await ListGatewaysAsync(access, list, interrupt, isOpen: true);
        }

        return await connecting;

        void WhenSlow(string obstacle)
        {
            if (toldOfWait || clock.Elapsed.TotalSeconds < 10)
                return;
            toldOfWait = true;
            Console.Error.WriteLine($"Still trying to connect, for up to {Obstacle.Patience.TotalSeconds:0} s. {obstacle}");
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

    private static async Task<ClusterClient> JoinAsync(IHost host, CancellationToken abandon)
    {
        await host.StartAsync(abandon).WaitAsync(abandon);
        var registry = host.Services.GetRequiredService<IClusterClient>().Registry();
        return new ClusterClient(host, await RetryAsync(registry.Root, Obstacle.Patience, null, abandon));
    }

    // Looks are counted and not timed, so that a slow client does not take a cluster for empty.
    private static async Task<List<IPEndPoint>> ListGatewaysAsync(
        ClusterAccess access, IGatewayListProvider list, CancellationToken interrupt, bool isOpen = false)
    {
        var clock = Stopwatch.StartNew();
        for (var emptyLooks = 0; emptyLooks < 40; await Task.Delay(250, interrupt))
        {
            try
            {
                if (!isOpen)
                    await list.InitializeGatewayListProvider().WaitAsync(interrupt);
                isOpen = true;
                var listed = await list.GetGateways().WaitAsync(interrupt);
                List<IPEndPoint> gateways = [.. listed.Select(uri => new IPEndPoint(IPAddress.Parse(uri.Host.Trim('[', ']')), uri.Port))];
                gateways.ForEach(gateway => access.RequireProtection(gateway.Address, "The cluster's gateway"));
                if (gateways.Count > 0)
                    return gateways;
                emptyLooks++;
            }
            catch (Orleans.Clustering.Redis.RedisClusteringException)
            {
                // Redis has been emptied, and the silos will write their list again.
                emptyLooks++;
            }
            catch (Exception error) when (error is RedisException or TimeoutException)
            {
                var refusal = access.RedisRefusal(error);
                if (refusal is not null || clock.Elapsed > Obstacle.Patience)
                    throw new IOException(refusal ?? $"Redis at {access.Redis} has stopped answering. Check that it runs.", error);
            }
        }

        throw new IOException($"The cluster is unreachable: Redis at {access.Redis} lists no silo of cluster '{access.ClusterId}'. "
            + "Start one with 'orbitgrid silo', or check --cluster-id.");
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
