using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.GeoFdi;

internal sealed record GeoFdiResult
{
    [Output("RMS of the 3-D position error over the scored time", Unit = "m")]
    public double PositionRmsM { get; init; }

    [Output("Whether the faulty satellite had an alarm while the fault lasted; for scst, whether there was any alarm")]
    public bool Detected { get; init; }

    [Output("From the fault's start to that alarm; null without one", Unit = "s")]
    public double? DetectionDelayS { get; init; }

    [Output("Whether there was an alarm on a healthy satellite, or outside the fault")]
    public bool FalseAlarm { get; init; }

    [Output("Mean number of satellites tracked")]
    public double VisibleMean { get; init; }

    [Output("Largest 3-D position error in the scored time", Unit = "m")]
    public double PositionMaxM { get; init; }

    [Output("RMS of the 3-D velocity error over the scored time", Unit = "m/s")]
    public double VelocityRmsMS { get; init; }

    [Output("Mean normalised innovation squared of the measurements used; 1 for a consistent filter")]
    public double NisMean { get; init; }

    [Output("The satellite that was given the fault")]
    public int? FaultyPrn { get; init; }
}
