using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OrbitGrid.Grains.Work;
using Orleans.Clustering.Redis;
using Orleans.Configuration;

namespace OrbitGrid.Grains.Hosting;

/// <summary>One Orleans silo, from joining until it drains or finds that the cluster has gone on without it.</summary>
internal sealed class Membership : IFatalErrorHandler, IAsyncDisposable
{
    private static readonly TimeSpan Second = TimeSpan.FromSeconds(1);

    private readonly SiloOptions _options;
    private readonly ILogger _logger;
    private readonly IHost _host;
    private readonly TaskCompletionSource<string> _outside = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Worker? _worker;
    private Task _stopping = Task.CompletedTask;

    public Membership(SiloOptions options, ComputeThreads threads, ILoggerFactory logs)
    {
        (_options, _logger) = (options, logs.CreateLogger("OrbitGrid.Silo"));
        var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings());
        builder.UseOrleans(silo =>
        {
            silo.AddEngine(options.Engine, threads).UseRedisClustering(options.Access.Configure)
                .Configure<ClusterOptions>(options.Access.Configure)
                .Configure<ClusterMembershipOptions>(DetectFailures)
                .ConfigureEndpoints(options.Address, options.SiloPort, options.GatewayPort);
            if (options.Access.Tls is { } tls)
                silo.UseTls(tls.Configure);
        });
        builder.Services.AddSingleton(logs).AddSingleton<IFatalErrorHandler>(this).AddSingleton<IHostLifetime, CallerOwnsSignals>();
        _host = builder.Build();
    }

    public bool IsServing => _worker?.IsServing == true && !_outside.Task.IsCompleted;

    /// <summary>Returns null after a drain, or else why this membership is over.</summary>
    public async Task<string?> ServeAsync(CancellationToken terminate)
    {
        try
        {
            await await Task.WhenAny(_host.StartAsync(terminate), _outside.Task);
        }
        catch (Exception error) when (!terminate.IsCancellationRequested)
        {
            await Task.Delay(Second, terminate);
            return $"The last try failed: {error.Message} All silos need the same TLS authority, and must reach each other's ports.";
        }

        if (_outside.Task.IsCompleted)
            return await _outside.Task;
        _worker = _host.Services.GetRequiredService<Worker>();
        _worker.Start();
        var endpoint = _worker.Info.Silo.Endpoint.ToString();
        _logger.Joined(endpoint, _options.Engine.Build, _options.Engine.Threads, _options.Engine.Root);
        _ = WatchTableAsync(_worker.Info.Silo);
        await Task.WhenAny(_outside.Task, Task.Delay(Timeout.Infinite, terminate));
        if (!terminate.IsCancellationRequested)
            return await _outside.Task;
        _logger.Draining(_options.Drain.TotalSeconds);
        await _worker.DrainAsync(_options.Drain);
        return null;
    }

    public bool IsUnexpected(Exception exception) => exception is not ThreadAbortException;

    // Orleans would abort the process. Its cause is nearly always an eviction after a freeze, and joining again cures that.
    public void OnFatalException(object? sender = null, string? context = null, Exception? exception = null) =>
        _outside.TrySetResult("The cluster took this silo for dead, as it does after a freeze or a cut in the network.");

    public async ValueTask DisposeAsync()
    {
        var member = _outside.TrySetResult("It has left.");
        _worker?.Dispose();
        _stopping = StopAsync(member ? 8 * Second : TimeSpan.Zero);
        if (member)
            await _stopping.WaitAsync(12 * Second).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    /// <summary>After disposal, waits for the ports. A successor would share them, and half its callers would get no answer.</summary>
    public async Task UntilStoppedAsync(CancellationToken terminate)
    {
        for (var tries = 0; tries < 30 && !_stopping.IsCompleted; tries++)
        {
            try
            {
                // Orleans does not stop until it has written its death to the list, which an emptied Redis must first have again.
                await _host.Services.GetRequiredService<IMembershipTable>().InitializeMembershipTableAsync(true, terminate);
            }
            catch (Exception error)
            {
                _logger.CallFailed("Redis", error);
            }

            await _stopping.WaitAsync(Second, terminate).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            terminate.ThrowIfCancellationRequested();
        }
    }

    private async Task StopAsync(TimeSpan limit)
    {
        using var patience = new CancellationTokenSource(limit);
        await _host.StopAsync(patience.Token).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

        // After a forced stop, disposing the host may never end. The ports are free by now; the connections to Redis are not.
        (_host.Services.GetRequiredService<IMembershipTable>() as IDisposable)?.Dispose();
        _ = ((IAsyncDisposable)_host).DisposeAsync().AsTask();
    }

    // Orleans' defaults need up to two minutes to get over the loss of most silos.
    private void DetectFailures(ClusterMembershipOptions membership)
    {
        var limit = _options.Engine.LeaseSeconds * Second;
        (membership.MinProbeTimeout, membership.ProbeTimeout, membership.MaxProbeTimeout) = (limit / 5, limit / 4, limit / 3);
        membership.IAmAliveTablePublishTimeout = membership.TableRefreshTimeout = limit / 3;
        membership.DefunctSiloExpiration = TimeSpan.FromHours(1);
    }

    // A Redis that restarts empty leaves its silos unable to see newcomers or to bury the dead.
    private async Task WatchTableAsync(SiloAddress self)
    {
        var table = _host.Services.GetRequiredService<IMembershipTable>();
        while (await Task.WhenAny(_outside.Task, Task.Delay(Second)) != _outside.Task)
        {
            try
            {
                if ((await table.ReadRowAsync(self, CancellationToken.None)).Members.Count == 0)
                    _outside.TrySetResult("Redis has a new list of members.");
            }
            catch (RedisClusteringException)
            {
                _outside.TrySetResult("Redis has lost the list of members.");
            }
            catch (Exception error)
            {
                _logger.CallFailed("Redis", error);
            }
        }
    }
}
