using System.Diagnostics;
using System.Diagnostics.Metrics;
using Microsoft.Extensions.Logging;

namespace OrbitGrid.Grains;

/// <summary>The engine's traces, metrics and log messages. They cost nothing until an exporter listens.</summary>
internal static partial class Telemetry
{
    public const string Name = "OrbitGrid";

    private static readonly Meter Meter = new(Name);

    public static ActivitySource Traces { get; } = new(Name);

    public static Counter<long> RunsDone { get; } =
        Meter.CreateCounter<long>("orbitgrid.runs.done", "{run}", "Runs committed, failed ones included");

    public static Counter<long> RunsFailed { get; } =
        Meter.CreateCounter<long>("orbitgrid.runs.failed", "{run}", "Runs committed as failed rows");

    public static Counter<long> RunsRetried { get; } =
        Meter.CreateCounter<long>("orbitgrid.runs.retried", "{run}", "Runs handed out again");

    public static Histogram<double> RunDuration { get; } = Meter.CreateHistogram(
        "orbitgrid.run.duration", "s", "Mean time of a run in a range",
        advice: new InstrumentAdvice<double>
        {
            HistogramBucketBoundaries = [1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 0.01, 0.03, 0.1, 0.3, 1, 3, 10, 100, 1000],
        });

    public static UpDownCounter<long> Backlog { get; } =
        Meter.CreateUpDownCounter<long>("orbitgrid.backlog", "{run}", "Runs not yet committed");

    public static UpDownCounter<int> Workers { get; } = Meter.CreateUpDownCounter<int>("orbitgrid.workers", "{thread}", "Compute threads");

    public static UpDownCounter<int> BusyWorkers { get; } =
        Meter.CreateUpDownCounter<int>("orbitgrid.workers.busy", "{thread}", "Threads at work");

    /// <summary>Gives every counter a value once the exporters listen, so that a quiet silo shows zeros and not gaps.</summary>
    public static void Announce(int threads)
    {
        Workers.Add(threads);
        BusyWorkers.Add(0);
        Backlog.Add(0);
        foreach (var counter in new[] { RunsDone, RunsFailed, RunsRetried })
            counter.Add(0);
    }

    [LoggerMessage(LogLevel.Information, "Silo {Silo} of build {Build} has joined, with {Threads} threads and results in {Root}")]
    public static partial void Joined(this ILogger logger, string silo, string build, int threads, string root);

    [LoggerMessage(LogLevel.Information, "Draining: taking no new work, and finishing what is held for up to {Seconds} s")]
    public static partial void Draining(this ILogger logger, double seconds);

    [LoggerMessage(LogLevel.Warning, "Joining the cluster again. {Reason}")]
    public static partial void Rejoining(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "Waiting for Redis. {Reason}")]
    public static partial void Waiting(this ILogger logger, string reason);

    [LoggerMessage(LogLevel.Warning, "{Trouble}")]
    public static partial void ExportFailed(this ILogger logger, string trouble);

    [LoggerMessage(LogLevel.Information, "Coordinating {Campaign}: {Done} of {Runs} runs are done")]
    public static partial void Coordinating(this ILogger logger, string campaign, long done, long runs);

    [LoggerMessage(LogLevel.Information, "Campaign {Campaign} is {State}. {Reason}")]
    public static partial void CampaignEnded(this ILogger logger, string campaign, CampaignState state, string? reason);

    [LoggerMessage(LogLevel.Warning, "Retrying {Count} runs of {Campaign} from position {First}: {Setback}. {Reason}")]
    public static partial void Retrying(this ILogger logger, string campaign, long first, long count, Setback setback, string? reason);

    [LoggerMessage(LogLevel.Debug, "A call for {Campaign} failed and will be repeated")]
    public static partial void CallFailed(this ILogger logger, string campaign, Exception error);

    [LoggerMessage(LogLevel.Warning, "This silo is build {Build} and takes no part in {Campaign}, which runs on build {Wanted}")]
    public static partial void OtherBuild(this ILogger logger, string campaign, string build, string wanted);
}
