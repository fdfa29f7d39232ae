using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Gnss;
using OrbitGrid.Studies.Orbit;
using OrbitGrid.Studies.Tracking;
using static OrbitGrid.Studies.Tests.MadeUpFiles;

namespace OrbitGrid.Studies.Tests;

/// <summary>The geostationary start, and the warnings where COMS's defaults stand in for another spacecraft.</summary>
public class DefaultSpacecraftTests
{
    private static readonly OrbitStudy Orbit = new();
    private static readonly OrbitParameters Coms = new() { DurationS = 60, GravityDegree = 2 };
    private static readonly OrbitParameters Navigation = Coms with { SemiMajorAxisKm = 26_560 };
    private static readonly Epoch Later = Epoch.Parse("2021-04-01T05:00:00");

    [Theory]
    [InlineData("2006-01-01", 128.2, 0)]
    [InlineData("2021-04-01T05:00:00", -75.2, 0)]
    [InlineData("2027-07-01", 320, 2)]
    public void A_geostationary_start_stays_over_its_longitude(string epoch, double longitude, int degree)
    {
        var p = new OrbitParameters
        {
            Epoch = Epoch.Parse(epoch),
            GeostationaryLongitudeDeg = longitude,
            GravityDegree = degree,
            ThirdBodies = false,
            SrpAreaM2 = 0,
        };
        var result = Orbit.Evaluate(p)[0].Result;

        // The ellipticity of the equator, which comes with degree 2, moves it by up to 0.001 degrees in a day.
        Assert.Equal(0, Math.IEEERemainder(result.FinalLongitudeDeg - longitude, 360), degree == 0 ? 1e-4 : 1.5e-3);
        Assert.Equal(0, result.FinalLatitudeDeg, 3e-4);
    }

    [Fact]
    public void A_geostationary_start_excludes_the_other_starts()
    {
        var p = Coms with { GeostationaryLongitudeDeg = 10 };
        Assert.Contains("Keep one", Orbit.Evaluate(p with { SemiMajorAxisKm = 9000 })[0].Error);
        Assert.Contains("Keep one", Orbit.Evaluate(p with { OrbitFile = Text(Opm) })[0].Error);
        Assert.Contains("about the Earth", Orbit.Evaluate(p with { CentralBody = Centre.Moon })[0].Error);
    }

    [Fact]
    public void The_default_state_at_another_epoch_draws_a_warning_in_every_study()
    {
        const string Cure = "geostationary_longitude_deg";
        var receiver = new VisibilityParameters { Epoch = Later, DurationS = 2 };
        var tracked = new TrackingStudyParameters { Epoch = Later, Stations = "14, 34, 54", DurationS = 1200 };
        Assert.Contains(Cure, Orbit.WarningsOf(Coms with { Epoch = Later }));
        Assert.Contains(Cure, Orbit.WarningsOf(Coms with { Epoch = Later, XM = Coms.XM + 100 }));
        Assert.Contains(Cure, new VisibilityStudy().WarningsOf(receiver));
        Assert.Contains(Cure, new VisibilityStudy().WarningsOf(receiver with { User = UserKind.Geo }));
        Assert.Contains(Cure, new TrackingStudy().WarningsOf(tracked));

        Assert.Empty(Orbit.WarningsOf(Coms));
        Assert.Empty(Orbit.WarningsOf(Coms with { Epoch = Later, GeostationaryLongitudeDeg = 128.2 }));
        Assert.Empty(Orbit.WarningsOf(Navigation with { Epoch = Later }));
        Assert.DoesNotContain(Cure, new VisibilityStudy().WarningsOf(receiver with { User = UserKind.Ground }));
    }

    [Fact]
    public void The_default_area_with_another_mass_draws_a_warning()
    {
        const string Warning = "srp_area_m2 is the default";
        var filed = Coms with { OrbitFile = Text(Opm) };
        Assert.Contains(Warning, Orbit.WarningsOf(Coms with { MassKg = 4 }));
        Assert.Contains(Warning, Orbit.WarningsOf(Navigation with { MassKg = 1400 }));
        Assert.Contains(Warning, Orbit.WarningsOf(filed));

        Assert.Empty(Orbit.WarningsOf(Coms with { MassKg = 1400 }));
        Assert.Empty(Orbit.WarningsOf(Coms with { MassKg = 4, SrpAreaM2 = 0 }));
        Assert.DoesNotContain(Warning, Orbit.WarningsOf(filed with { OrbitFileGives = "epoch, mass_kg" }));
    }

    [Fact]
    public void The_default_mass_with_another_area_draws_a_warning()
    {
        const string Warning = "mass_kg is the default";
        var massless = Coms with { OrbitFile = Text(Opm.Replace("MASS = 500", "")) };
        Assert.Contains(Warning, Orbit.WarningsOf(Coms with { SrpAreaM2 = 0.03 }));
        Assert.Contains(Warning, Orbit.WarningsOf(Navigation with { SrpAreaM2 = 0, DragAreaM2 = 0.03 }));
        Assert.Contains(Warning, Orbit.WarningsOf(massless with { SrpAreaM2 = 0 }));
        Assert.Contains("mass_kg and srp_area_m2 are the defaults", Orbit.WarningsOf(massless));
    }

    [Fact]
    public void A_low_perigee_without_drag_draws_a_warning_unless_that_is_asked_for()
    {
        var low = Coms with { SemiMajorAxisKm = 6778 };
        Assert.Contains("without drag", Orbit.WarningsOf(low));
        Assert.Contains("without drag", Orbit.WarningsOf(low with { SemiMajorAxisKm = 24_400, Eccentricity = 0.73 }));
        Assert.Empty(Orbit.WarningsOf(low with { DragAreaM2 = 0 }));
        Assert.Empty(Orbit.WarningsOf(low with { GravityDegree = 0 }));
    }

    [Fact]
    public void A_perigee_that_a_burn_or_an_offset_lowers_draws_the_warning_too()
    {
        const string Warning = "comes below 800 km";
        var high = Coms with { SemiMajorAxisKm = 7500, DurationS = 4000 };
        var burn = Text("time_s,along_m_s\n10,-200");
        var filed = Coms with { OrbitFile = Text(Opm.Replace("6778.137", "7500").Replace("DRAG_AREA = 4", "")) };
        var tracked = new TrackingStudyParameters
        {
            Trajectory = TrajectorySource.Elements,
            SemiMajorAxisKm = 7500,
            InclinationDeg = 60,
            GravityDegree = 2,
            Stations = "14, 34, 54",
        };
        Assert.Contains(Warning, Orbit.WarningsOf(high with { BurnAlongMS = -200 }));
        Assert.Contains(Warning, Orbit.WarningsOf(high with { AlongMS = -200 }));
        Assert.Contains(Warning, Orbit.WarningsOf(filed with { BurnAlongMS = -550, DurationS = 4000 }));
        Assert.Contains(Warning, new TrackingStudy().WarningsOf(tracked with { BurnsFile = burn }));

        Assert.Empty(Orbit.WarningsOf(high));
        Assert.Empty(Orbit.WarningsOf(high with { BurnAlongMS = -200, DragAreaM2 = 0 }));
        Assert.DoesNotContain(Warning, Orbit.WarningsOf(high with { SemiMajorAxisKm = 6778 }));
        Assert.DoesNotContain(Warning, new TrackingStudy().WarningsOf(tracked));
    }
}
