using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Tracking;

internal enum RangeConvention { Half, RoundTrip }

/// <summary>What <c>tracking</c> has beyond the observations, which it shares with <c>tracking-od</c>.</summary>
internal sealed record TrackingStudyParameters : TrackingParameters
{
    [Parameter("Whether range and range rate in tracking.tdm are half those of the round trip, or the whole, as GMAT takes them")]
    public RangeConvention TdmRange { get; init; } = RangeConvention.Half;
}
