using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results;

namespace OrbitGrid.Grains.Hosting;

/// <summary>Sends each kind of telemetry by OTLP if, and only if, the standard variables give it an endpoint.</summary>
internal static class Exporters
{
    private static ExportWatch? s_watch;

    public static bool AnyConfigured => IsConfigured("TRACES") || IsConfigured("METRICS") || IsConfigured("LOGS");

    /// <param name="warn">Told of the first export that fails; by default, standard error is.</param>
    public static OpenTelemetryBuilder AddExporters(this IHostApplicationBuilder host, Action<string>? warn = null)
    {
        // The runtime holds a listener only weakly, and the last export comes as the host is disposed of.
        if (AnyConfigured)
            s_watch ??= new ExportWatch(warn ?? (message => Console.Error.WriteLine($"Warning: {message}")));

        // The library reads its variables from the host's configuration, which is otherwise empty.
        var variables = Environment.GetEnvironmentVariables().Keys.Cast<string>()
            .Where(name => name.StartsWith("OTEL_", StringComparison.Ordinal));
        host.Configuration.AddInMemoryCollection(variables.ToDictionary(name => name, Environment.GetEnvironmentVariable));
        var telemetry = host.Services.AddOpenTelemetry().ConfigureResource(resource =>
            resource.AddService("orbitgrid", serviceVersion: Manifest.CurrentToolVersion).AddEnvironmentVariableDetector());
        if (IsConfigured("TRACES"))
            telemetry.WithTracing(traces => traces.AddSource(Telemetry.Name).AddOtlpExporter("traces", For("TRACES")));
        if (IsConfigured("METRICS"))
            telemetry.WithMetrics(metrics => metrics.AddMeter(Telemetry.Name).AddOtlpExporter("metrics", For("METRICS")));
        if (IsConfigured("LOGS"))
            telemetry.WithLogging(logs => logs.AddOtlpExporter("logs", For("LOGS")), options => options.IncludeFormattedMessage = true);
        return telemetry;
    }

    private static bool IsConfigured(string signal) =>
        (Variable($"EXPORTER_OTLP_{signal}_ENDPOINT") ?? Variable("EXPORTER_OTLP_ENDPOINT")) is not null
        && Variable($"{signal}_EXPORTER") != "none"
        && !"true".Equals(Variable("SDK_DISABLED"), StringComparison.OrdinalIgnoreCase);

    // The library reads the general variables here, but not those of one signal.
    private static Action<OtlpExporterOptions> For(string signal)
    {
        var (own, general) = (Variable($"EXPORTER_OTLP_{signal}_ENDPOINT"), Variable("EXPORTER_OTLP_ENDPOINT"));

        // Left to the library, a malformed endpoint would mean its default one.
        if (!Uri.TryCreate(own ?? general, UriKind.Absolute, out var endpoint) || endpoint.Scheme is not ("http" or "https"))
            throw new InputException(
                $"The OTLP endpoint {Quote.Of(own ?? general!)} is not an http or https address. Write it like http://collector:4317.");
        var protocol = Protocol($"EXPORTER_OTLP_{signal}_PROTOCOL") ?? Protocol("EXPORTER_OTLP_PROTOCOL");
        return options =>
        {
            if (own is not null)
                options.Endpoint = endpoint;
            options.Protocol = protocol ?? options.Protocol;
            options.Headers = Variable($"EXPORTER_OTLP_{signal}_HEADERS") ?? options.Headers;
        };
    }

    // Left to the library, an unknown protocol would mean gRPC.
    private static OtlpExportProtocol? Protocol(string name) => Variable(name)?.Trim().ToLowerInvariant() switch
    {
        null => null,
        "grpc" => OtlpExportProtocol.Grpc,
        "http/protobuf" => OtlpExportProtocol.HttpProtobuf,
        var other => throw new InputException($"OTEL_{name} is {Quote.Of(other)}, which cannot be sent. Write grpc or http/protobuf."),
    };

    private static string? Variable(string name) =>
        Environment.GetEnvironmentVariable("OTEL_" + name) is { Length: > 0 } value ? value : null;
}
