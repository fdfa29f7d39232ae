using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Orbit;
using OrbitGrid.Studies.Tli;
using OrbitGrid.Studies.Tracking;
using static OrbitGrid.Studies.Tests.MadeUpFiles;
using static OrbitGrid.Studies.Tests.Simulated;

namespace OrbitGrid.Studies.Tests;

/// <summary>Defaults and models that are used outside their range, and estimators that are too sure, say so.</summary>
public class ModelRangeTests
{
    private static readonly TrackingOdStudy Od = new();
    private static readonly TrackingOdParameters Geo =
        new() { Stations = "DSS-34, Daejeon", IntervalS = 3600, GravityDegree = 2 };

    [Fact]
    public void An_oem_that_was_flown_under_other_forces_is_noticed()
    {
        var oem = new TliStudy().Evaluate(new(), context: new() { IsReplay = true })[0].Files[0].Text;
        var p = new TrackingOdParameters
        {
            OemFile = Text(oem),
            Stations = "24, 34, 54",
            StartS = 7200,
            DurationS = 72_000,
        };
        var warnings = Od.WarningsOf(p with { IntervalS = 1800 });
        Assert.Contains("The estimator's forces differ", warnings);
        Assert.Contains("far outside the covariance", warnings);
    }

    [Fact]
    public void Only_an_estimator_with_wrong_models_is_called_too_sure()
    {
        Assert.Empty(Od.WarningsOf(Geo, replicates: 8));
        Assert.Contains("far outside the covariance", Od.WarningsOf(Geo with { ModelReflectivity = 0.3 }));
    }

    [Fact]
    public void A_fit_that_is_far_from_its_truth_file_says_so()
    {
        var truth = new TrackingStudyParameters { Stations = Geo.Stations, IntervalS = 1800, GravityDegree = 2 };
        var p = FitOf(truth);
        p = p with { TruthFile = Text(p.Fitted().Files.Single(file => file.Name == "orbit.oem").Text) };
        Assert.DoesNotContain("The fitted position is", p.Warnings());
        Assert.Contains("The fitted position is", (p with { RangeBiasM = 500 }).Warnings());
    }

    [Fact]
    public void Koreasats_elements_at_another_epoch_draw_a_warning()
    {
        var p = new TrackingStudyParameters
        {
            Trajectory = TrajectorySource.Elements,
            Stations = "14, 34, 54",
            DurationS = 1200,
        };
        Assert.Contains("Koreasat", new TrackingStudy().WarningsOf(p));
        Assert.DoesNotContain("Koreasat", new TrackingStudy().WarningsOf(p with { MeanAnomalyDeg = 10 }));
    }

    [Fact]
    public void The_atmospheres_models_warn_outside_their_range()
    {
        var media = new MediaStudy();
        Assert.Empty(media.WarningsOf(new()));
        Assert.Contains("below the 350 km", media.WarningsOf(new() { RangeM = 2e5, ElevationDeg = 60 }));
        Assert.Contains("plasma frequency",
            media.WarningsOf(new() { Media = new() { Ionosphere = IonosphereModel.Chapman, FrequencyHz = 3e7 } }));

        var polar = Low with
        {
            StationsFile = Text("name,latitude_deg,longitude_deg,height_m\nPeak,72,0,3200"),
            Stations = "Peak",
            VyMS = 0,
            VzMS = 7612,
            DurationS = 3000,
        };
        var warnings = new TrackingStudy().WarningsOf(polar);
        Assert.Contains("degrees of latitude", warnings);
        Assert.Contains("pressure_hpa is the default", warnings);
    }

    [Fact]
    public void The_default_transfers_plane_and_motor_warn_on_another_mission()
    {
        var p = new TliParameters();
        Assert.Empty(Checked(p));
        Assert.Contains("raan_deg is the default", Checked(p with { Epoch = Epoch.Parse("2017-03-01") }));
        Assert.Empty(Checked(p with { Epoch = Epoch.Parse("2017-03-01"), FreeRaan = true }));
        Assert.Contains("thrust_n is the default", Checked(p with { Burn = BurnKind.Finite, MassKg = 10 * p.MassKg }));

        static string Checked(TliParameters p)
        {
            var context = new StudyContext();
            new TliStudy().CheckBoxed(p, context);
            return string.Join('\n', context.Warnings);
        }
    }

    [Fact]
    public void A_finite_burn_with_comss_mass_on_another_orbit_draws_a_warning()
    {
        var p = new OrbitParameters
        {
            SemiMajorAxisKm = 20_000,
            DurationS = 600,
            BurnAlongMS = 1,
            ThrustN = 20,
            SrpAreaM2 = 0,
        };
        Assert.Contains("default mass", new OrbitStudy().WarningsOf(p));
        Assert.Empty(new OrbitStudy().WarningsOf(p with { MassKg = 200 }));
    }
}
