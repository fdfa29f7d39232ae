using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using OpenTelemetry.Metrics;
using OrbitGrid.Grains.Work;

namespace OrbitGrid.Grains.Hosting;

/// <param name="Address">Both advertised and listened on.</param>
internal sealed record SiloOptions(
    ClusterAccess Access, EngineSettings Engine, IPAddress Address, int SiloPort, int GatewayPort, int HttpPort)
{
    public TimeSpan Drain { get; init; }
}

/// <summary>A cluster member's process: its health endpoints, telemetry and compute threads, around one membership after another.</summary>
internal static class SiloProcess
{
    public static async Task RunAsync(SiloOptions options, CancellationToken terminate)
    {
        options.Access.RequireProtection(options.Address, "The silo's address");
        options.Access.Tls?.RequireServerUse();
        foreach (var (port, option) in new[]
        {
            (options.SiloPort, "--silo-port"), (options.GatewayPort, "--gateway-port"), (options.HttpPort, "--http-port"),
        })
            RequireFree(new IPEndPoint(options.Address, port), option);
        await RequireWritableAsync(options.Engine);

        Membership? current = null;
        await using var web = BuildWeb(options);
        var logs = web.Services.GetRequiredService<ILoggerFactory>();
        var logger = logs.CreateLogger("OrbitGrid.Silo");
        using var threads = new ComputeThreads(options.Engine);
        web.MapProbes(() => threads.Stuck < options.Engine.Threads, () => current?.IsServing == true);
        await web.StartAsync(CancellationToken.None);
        Telemetry.Announce(options.Engine.Threads);
        for (var first = true; !terminate.IsCancellationRequested; first = false)
        {
            await AwaitRedisAsync(options.Access, logger, giveUp: first, terminate);
            if (current is not null)
                await current.UntilStoppedAsync(terminate);
            await using var membership = current = new Membership(options, threads, logs);
            if (await membership.ServeAsync(terminate) is { } reason)
                logger.Rejoining(reason);
        }
    }

    private static WebApplication BuildWeb(SiloOptions options)
    {
        var builder = WebApplication.CreateEmptyBuilder(new WebApplicationOptions());
        builder.WebHost.UseKestrelCore().ConfigureKestrel(kestrel => kestrel.Listen(options.Address, options.HttpPort));
        builder.Services.AddRoutingCore().AddSingleton<IHostLifetime, CallerOwnsSignals>();
        ILogger? logger = null;
        builder.AddExporters(message => logger?.ExportFailed(message))
            .WithMetrics(metrics => metrics.AddMeter(Telemetry.Name).AddPrometheusExporter());

        // Orleans warns at length of what the engine reports in a line: a lost silo, a failed call.
        var verbose = Environment.GetEnvironmentVariable("ORBITGRID_DEBUG") == "1";
        builder.Logging.SetMinimumLevel(verbose ? LogLevel.Information : LogLevel.Critical)
            .AddFilter("OrbitGrid", verbose ? LogLevel.Debug : LogLevel.Information)
            .AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
            .AddJsonConsole(json =>
            {
                (json.TimestampFormat, json.UseUtcTimestamp) = ("yyyy-MM-ddTHH:mm:ss.fffZ", true);
                json.JsonWriterOptions = new() { Encoder = System.Text.Encodings.Web.JavaScriptEncoder.UnsafeRelaxedJsonEscaping };
            });
        var web = builder.Build();
        logger = web.Services.GetRequiredService<ILoggerFactory>().CreateLogger("OrbitGrid.Silo");
        return web;
    }

    private static void MapProbes(this WebApplication web, Func<bool> isAlive, Func<bool> isReady)
    {
        web.MapPrometheusScrapingEndpoint();
        web.MapGet("/healthz", context => Answer(context, isAlive(), "runs that hang hold every compute thread"));
        web.MapGet("/readyz", context => Answer(context, isReady(), "joining or draining"));

        static Task Answer(HttpContext context, bool well, string trouble)
        {
            context.Response.StatusCode = well ? StatusCodes.Status200OK : StatusCodes.Status503ServiceUnavailable;
            return context.Response.WriteAsync(well ? "ok\n" : trouble + "\n");
        }
    }

    // A silo may start a little before Redis does. One that has been a member waits for as long as it takes.
    private static async Task AwaitRedisAsync(ClusterAccess access, ILogger logger, bool giveUp, CancellationToken terminate)
    {
        for (var deadline = Environment.TickCount64 + 8000; ; await Task.Delay(1000, terminate))
        {
            try
            {
                await access.CheckRedisAsync(logger.Waiting, terminate);
                return;
            }
            catch (IOException error) when (!giveUp || Environment.TickCount64 < deadline)
            {
                logger.Waiting(error.Message);
            }
        }
    }

    private static async Task RequireWritableAsync(EngineSettings engine)
    {
        try
        {
            await engine.RegistryStore!.WriteAsync("writable", _ => Task.CompletedTask);
        }
        catch (Exception error) when (error is UnauthorizedAccessException || error.InnerException is UnauthorizedAccessException)
        {
            throw new IOException($"The silo's user may not write to its result root, {engine.Root}. Make that user the folder's owner, "
                + "on the file server if need be. Kubernetes' fsGroup does not do so for most shared volumes.", error);
        }
    }

    // Orleans shares a taken port without complaint, and two silos would then get each other's calls.
    private static void RequireFree(IPEndPoint endpoint, string option)
    {
        try
        {
            using var listener = new TcpListener(endpoint);
            listener.Start();
        }
        catch (SocketException error)
        {
            throw new IOException($"The silo cannot listen on {endpoint}: {error.Message}. Choose another {option} or --address.");
        }
    }
}
