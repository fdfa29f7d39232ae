using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Studies.Orbit;
using static OrbitGrid.Studies.Tests.MadeUpFiles;

namespace OrbitGrid.Studies.Tests;

/// <summary>Burns that lie before a flight's start or across it, and impacts that only graze.</summary>
public class BurnAndImpactTests
{
    private static readonly OrbitStudy Study = new();
    private static readonly OrbitParameters Kepler =
        new() { DurationS = 3600, GravityDegree = 0, ThirdBodies = false, SrpAreaM2 = 0 };
    private static readonly string Later = Manoeuvre("03-01T00:10:00", 100, -30, 0.09);

    [Fact]
    public void A_burn_before_the_epoch_is_not_taken_off_the_mass_again()
    {
        var without = Flown(Opm(Later));
        var with = Flown(Opm(Manoeuvre("02-28T20:00:00", 0, -400, 1.5) + Later));
        Assert.Equal(970, with.FinalMassKg, 1e-9);
        Assert.Equal(without.FinalXM, with.FinalXM);
    }

    [Fact]
    public void A_flight_that_restarts_within_a_burn_ends_where_the_whole_one_does()
    {
        var whole = Flown(Opm(Later));
        var part = Flown(Opm(Later), duration: 640);
        var restart = Opm(Later, "00:10:40", Position(part), new(part.FinalVxMS, part.FinalVyMS, part.FinalVzMS), 988);
        var rest = Flown(restart, duration: 3600 - 640);
        Assert.Equal(970, rest.FinalMassKg, 1e-6);
        Assert.InRange((Position(rest) - Position(whole)).Norm, 0, 0.01);
    }

    [Fact]
    public void A_backward_flight_is_refused_only_through_a_burn()
    {
        Assert.Equal(Flown(Opm(""), duration: -3600).FinalXM, Flown(Opm(Later), duration: -3600).FinalXM);
        var past = Kepler with { OrbitFile = Text(Opm(Manoeuvre("02-28T23:30:00", 0, -3, 0.01))), DurationS = -3600 };
        Assert.Contains("backwards through a burn", Study.Evaluate(past)[0].Error);
        Assert.Null(Study.Evaluate(past with { DurationS = -1700 })[0].Error);
    }

    [Theory]
    [InlineData(0.05443), InlineData(0.05448), InlineData(0.055)]
    public void A_grazing_impact_comes_when_keplers_equation_says(double eccentricity)
    {
        const double Axis = 1837.4e3;
        var p = Kepler with
        {
            CentralBody = Centre.Moon,
            SemiMajorAxisKm = Axis / 1e3,
            Eccentricity = eccentricity,
            InclinationDeg = 90,
            MeanAnomalyDeg = 180,
            DurationS = 20_000,
        };
        var anomaly = Math.Acos((1 - p.Body.Radius / Axis) / eccentricity);
        var expected =
            (Math.PI - anomaly + eccentricity * Math.Sin(anomaly)) / Math.Sqrt(p.Body.Gm / Math.Pow(Axis, 3));
        Assert.All(Enum.GetValues<OrbitIntegrator>(), integrator =>
            Assert.Equal(expected, Study.Evaluate(p with { Integrator = integrator })[0].Result.FinalTimeS, 0.01));
    }

    private static Vec3 Position(OrbitResult result) => new(result.FinalXM, result.FinalYM, result.FinalZM);

    private static OrbitResult Flown(string opm, double duration = 3600)
    {
        var run = Study.Evaluate(Kepler with { OrbitFile = Text(opm), DurationS = duration })[0];
        Assert.Null(run.Error);
        return run.Result;
    }

    private static string Opm(string burns) => Opm(burns, "00:00:00", new(8e6, 0, 0), new(0, 6e3, 4e3), 1000);

    private static string Opm(string burns, string time, Vec3 r, Vec3 v, double mass) =>
        $"CCSDS_OPM_VERS = 2.0\nCENTER_NAME = EARTH\nREF_FRAME = GCRF\nTIME_SYSTEM = UTC\nEPOCH = 2021-03-01T{time}\n"
        + $"X = {r.X / 1e3}\nY = {r.Y / 1e3}\nZ = {r.Z / 1e3}\n"
        + $"X_DOT = {v.X / 1e3}\nY_DOT = {v.Y / 1e3}\nZ_DOT = {v.Z / 1e3}\n"
        + $"MASS = {mass}\n{burns}";

    private static string Manoeuvre(string ignition, double seconds, double kilograms, double alongKmS) =>
        $"MAN_EPOCH_IGNITION = 2021-{ignition}\nMAN_DURATION = {seconds}\nMAN_DELTA_MASS = {kilograms}\n"
        + $"MAN_REF_FRAME = RTN\nMAN_DV_1 = 0\nMAN_DV_2 = {alongKmS}\nMAN_DV_3 = 0\n";
}
