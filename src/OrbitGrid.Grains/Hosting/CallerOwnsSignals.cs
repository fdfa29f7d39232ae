using Microsoft.Extensions.Hosting;

namespace OrbitGrid.Grains.Hosting;

/// <summary>Replaces the host's console lifetime, which would answer Ctrl-C before the command could.</summary>
internal sealed class CallerOwnsSignals : IHostLifetime
{
    public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}
