using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Tracking;

namespace OrbitGrid.Benchmarks;

internal sealed class TrackingBenchmark : IBenchmark
{
    public string Name => "tracking";

    public IEnumerable<Figure> Measure()
    {
        var p = new TrackingStudyParameters
        {
            Trajectory = TrajectorySource.Elements,
            SemiMajorAxisKm = 200_000,
            Eccentricity = 0.5,
            InclinationDeg = 60,
            DurationS = 37 * 86400,
            Stations = "DSS-27, DSS-34, DSS-54",
        };
        var seconds = Timing.MedianSeconds(9, () => new TrackingStudy().Evaluate(p))[0];
        yield return new("37 days at 600 s from three stations, from cold to the TDM: "
            + $"{new TrackingStudy().Evaluate(p)[0].Result.Observations:N0} observations, one core",
            $"{seconds:0.00} s", "0.2 s");
    }
}
