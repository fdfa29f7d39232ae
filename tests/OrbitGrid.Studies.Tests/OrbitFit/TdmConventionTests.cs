using System.Text.RegularExpressions;
using OrbitGrid.Studies.OrbitFit;
using OrbitGrid.Studies.Tracking;
using static OrbitGrid.Studies.Tests.Simulated;

namespace OrbitGrid.Studies.Tests;

/// <summary>Whether two-way values are half the round trip's or the whole is found from the data.</summary>
public class TdmConventionTests
{
    private static readonly TrackingStudyParameters High =
        new() { Stations = "DSS-34", IntervalS = 1800, GravityDegree = 2 };

    [Theory]
    [InlineData(1, 1, "")]
    [InlineData(2, 2, "fit only with tdm_range: round-trip,")]
    [InlineData(2, 1, "tdm_range: round-trip and tdm_doppler: half")]
    [InlineData(1, 2, "tdm_range: half and tdm_doppler: round-trip")]
    public void Range_and_range_rate_each_get_their_own_convention(int rangeFactor, int rateFactor, string warning)
    {
        var truth = High with { Stations = "DSS-34, Daejeon" };
        var message = Foreign(truth);
        var p = Guessed(truth, Scaled(Scaled(message, "RANGE", rangeFactor), "DOPPLER_INTEGRATED", rateFactor));
        AssertSameOrbit(
            Guessed(truth, message) with { TdmRange = RangeConvention.Half, TdmDoppler = RangeConvention.Half }, p);
        var warnings = p.Warnings();
        Assert.Contains(warning, warnings);
        Assert.Equal(warning != "", warnings.Contains("tdm_range"));
    }

    [Fact]
    public void A_range_rate_that_contradicts_tdm_range_is_still_found()
    {
        var truth = Low with { IntervalS = 120, DurationS = 40_000, GravityDegree = 2 };
        var message = Foreign(truth);
        var mixed = Guessed(truth, Scaled(message, "RANGE", 2)) with { TdmRange = RangeConvention.RoundTrip };
        AssertSameOrbit(Guessed(truth, message), mixed);
        Assert.DoesNotContain("tdm_doppler", (mixed with { TdmDoppler = RangeConvention.Half }).Warnings());
    }

    [Fact]
    public void A_doubled_range_rate_is_found_although_another_geostationary_orbit_nearly_fits_it()
    {
        var message = Regex.Replace(Foreign(High), @"(?m)^RANGE = .*\n", "");
        var doubled = Guessed(High, Scaled(message, "DOPPLER_INTEGRATED", 2));
        AssertSameOrbit(Guessed(High, message) with { TdmRange = RangeConvention.Half }, doubled);
        Assert.Contains("fit only with tdm_range: round-trip", doubled.Warnings());
    }

    [Fact]
    public void Data_that_fit_both_conventions_say_so()
    {
        var noisy = High with { DopplerSigmaHz = 5 };
        var p = Guessed(noisy, Regex.Replace(Foreign(noisy), @"(?m)^RANGE = .*\n", ""));
        Assert.Contains("fit both with", p.Warnings());
        Assert.DoesNotContain("fit both with", (p with { TdmRange = RangeConvention.Half }).Warnings());
    }

    [Fact]
    public void Sparse_round_trip_ranges_are_fitted_that_way_first()
    {
        var truth = Low with { IntervalS = 900, DurationS = 4 * 86400, GravityDegree = 0 };
        var message = Regex.Replace(Foreign(truth), @"(?m)^(ANGLE_\d|DOPPLER_INTEGRATED) = .*\n", "");
        var doubled = Guessed(truth, Scaled(message, "RANGE", 2));

        // A fit under the wrong convention takes a minute to fail.
        Assert.Equal(RangeConvention.RoundTrip, new ConventionSearch(doubled, new()).Readings()[0].Range);
        Assert.Equal(RangeConvention.Half, new ConventionSearch(Guessed(truth, message), new()).Readings()[0].Range);
        AssertSameOrbit(Guessed(truth, message), doubled);
    }

    /// <summary>A simulated message that does not say how it was made.</summary>
    private static string Foreign(TrackingStudyParameters p) => Message(p).Replace("ORBITGRID", "OTHER");

    private static string Scaled(string message, string keyword, double factor) => Regex.Replace(
        message, $@"(?m)^({keyword} = \S+ )(\S+)", match =>
            $"{match.Groups[1]}{factor * double.Parse(match.Groups[2].Value)}");

    private static OrbitFitParameters Guessed(TrackingStudyParameters p, string message) =>
        FitOf(p, message).Guessing(new(p.XM + 500, p.YM, p.ZM), new(p.VxMS, p.VyMS, p.VzMS)) with
        {
            RangeSigmaM = null,
            DopplerSigmaHz = null,
            AngleSigmaDeg = null,
            StationTides = false,
            Media = new() { Humidity = p.Media.Humidity + 1e-12 },
        };

    private static void AssertSameOrbit(OrbitFitParameters expected, OrbitFitParameters actual)
    {
        var right = expected.Fitted().Result;
        Assert.InRange(
            (actual.Fitted().Result.Position() - right.Position()).Norm, 0, 0.1 * right.FittedPositionSigmaM.Value);
    }
}
