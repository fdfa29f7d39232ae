using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.GeoFdi;
using OrbitGrid.Studies.GeoFdi.Scenario;
using OrbitGrid.Studies.Gnss;
using OrbitGrid.Studies.OrbitFit;
using OrbitGrid.Studies.Tracking;
using static OrbitGrid.Studies.Tests.MadeUpFiles;

namespace OrbitGrid.Studies.Tests;

/// <summary>Each study that takes geostationary_longitude_deg starts over that longitude, or refuses it.</summary>
public class GeostationaryStartTests
{
    private const double LongitudeDeg = -105;

    // At 2000-01-01T12:00 UT1 the Earth's rotation angle is 280.4606 degrees (IERS Conventions 2010, equation 5.15).
    // UT1-UTC was 0.36 s, which adds 0.0015 degrees.
    private const double RotationDeg = 280.4621;

    private static readonly Epoch Noon = Epoch.Parse("2000-01-01T12:00:00");

    [Fact]
    public void Gnss_visibility_starts_there()
    {
        var study = new VisibilityStudy();
        var given = new VisibilityParameters { Epoch = Noon, GeostationaryLongitudeDeg = LongitudeDeg };
        var p = study.Completed(given, new());
        AssertOverLongitude(p.InitialState.Position);
        var fromState = study.Evaluate(p with { GeostationaryLongitudeDeg = null })[0].Result;
        Assert.NotNull(fromState);
        Assert.Equal(fromState, study.Evaluate(given)[0].Result);
        Assert.Contains("remove user", study.Evaluate(given with { User = UserKind.Ground })[0].Error);
    }

    [Fact]
    public void Geo_fdi_starts_there()
    {
        var study = new GeoFdiStudy();
        var given = new GeoFdiParameters { Epoch = Noon, GeostationaryLongitudeDeg = LongitudeDeg };
        AssertOverLongitude(Geometry.Of(study.Completed(given, new()), new()).Truth[0].Position);
        Assert.Contains("remove user", study.Evaluate(given with { User = UserKind.Geo })[0].Error);
        Assert.Contains("Keep one", study.Evaluate(given with { OrbitFile = Text(Opm) })[0].Error);
    }

    [Fact]
    public void Tracking_od_starts_there()
    {
        var given = new TrackingOdParameters { Epoch = Noon, GeostationaryLongitudeDeg = LongitudeDeg };
        var truth = TrackingSchedule.Of(new TrackingOdStudy().Completed(given, new()), new()).Truth;
        AssertOverLongitude(truth.Segments[0].Nodes[0].State.Position);
    }

    [Fact]
    public void Orbit_fit_takes_its_first_guess_there()
    {
        var tracked = new TrackingStudyParameters
        {
            Epoch = Noon,
            Stations = "14",
            GravityDegree = 2,
            IntervalS = 7200,
            GeostationaryLongitudeDeg = LongitudeDeg,
        };
        var given = Simulated.FitOf(tracked) with { GuessLongitudeDeg = LongitudeDeg };
        var setup = new FitSetup(given, new());
        Assert.Equal(Noon, setup.GuessTime);
        AssertOverLongitude(setup.Guess.Position);
        Assert.Contains("Keep one", new OrbitFitStudy().Evaluate(given with { OrbitFile = Text(Opm) })[0].Error);
    }

    private static void AssertOverLongitude(Vec3 position)
    {
        var rightAscension = double.RadiansToDegrees(Math.Atan2(position.Y, position.X));
        Assert.Equal(0, Math.IEEERemainder(rightAscension - RotationDeg - LongitudeDeg, 360), 0.002);
        Assert.Equal(42_164.7e3, position.Norm, 100.0);
        Assert.Equal(0, position.Z, 2e3);
    }
}
