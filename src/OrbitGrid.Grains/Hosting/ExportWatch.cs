using System.Diagnostics.Tracing;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Grains.Hosting;

/// <summary>Warns of the first OTLP export that fails. The library itself tells only its event source.</summary>
internal sealed class ExportWatch(Action<string> warn) : EventListener
{
    private int _failures;

    protected override void OnEventSourceCreated(EventSource eventSource)
    {
        if (eventSource.Name == "OpenTelemetry-Exporter-OpenTelemetryProtocol")
            EnableEvents(eventSource, EventLevel.Warning);
    }

    protected override void OnEventWritten(EventWrittenEventArgs eventData)
    {
        // The library's other warnings lose nothing.
        var isLoss = eventData.Level == EventLevel.Error
            || eventData.EventName is "TransientHttpError" or "RequestTimedOut" or "GrpcStatusWarning" or "OperationUnexpectedlyCanceled";
        if (!isLoss || Interlocked.Increment(ref _failures) > 1)
            return;

        // A payload may be a whole exception, of which the first line says enough.
        var details = (eventData.Payload ?? []).Select(detail => $"{detail}".Split('\n')[0].Trim()).Where(detail => detail != "");
        warn(Quote.Printable($"Telemetry could not be exported ({eventData.EventName}: {string.Join("; ", details)}). "
            + "Check OTEL_EXPORTER_OTLP_ENDPOINT, and OTEL_EXPORTER_OTLP_PROTOCOL: grpc, the default, is usually on port 4317 and "
            + "http/protobuf on 4318. Work goes on, and this is said only once."));
    }
}
