using OrbitGrid.Numerics;
using static OrbitGrid.Astro.Atmosphere.MsisTerms;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>Folds a day's season and indices into one set of coefficients, which leaves a weight for each angular function.</summary>
/// <remarks>
/// The expansion G of Hedin (1987), J. Geophys. Res. 92, 4649, appendix, with every variation switched on. A coefficient p[i] is the
/// model's P(i + 1). The rates are rounded as the model rounds them, because its phases were fitted so.
/// </remarks>
internal readonly ref struct MsisWeights
{
    private const double PerDay = 1.72142e-2, PerHour = 0.2618, PerSecond = 7.2722e-5, PerDegree = 1.74533e-2;

    private static readonly StormLayout Daily = new([32, 45, 34], 100, 121, 124, [60, 61, 62], 63, 120, 115, 118, 83, 75);
    private static readonly StormLayout ThreeHourly = new([50, 96, 54], 125, 128, 131, [52, 98, 67], 97, 132, 133, 136, 55, 58);

    private readonly Span<double> _weights;
    private readonly MsisDay _day;
    private readonly double _meanExcess;
    private readonly StormLayout _storm;

    // Plus one in the northern summer or winter, by the set's own phase: it multiplies whatever differs between the hemispheres.
    private readonly double _season;

    private MsisWeights(Span<double> weights, in MsisDay day, double seasonPhase)
    {
        _weights = weights;
        _day = day;
        _meanExcess = day.Indices.MeanFlux - 150;
        _storm = day.History is null ? Daily : ThreeHourly;
        _season = Annual(day, seasonPhase);
    }

    /// <param name="weights">Receives a row in the order of <see cref="MsisTerms"/>.</param>
    public static void Fill(MsisSet set, in MsisDay day, Span<double> weights)
    {
        weights.Clear();
        var p = MsisTables.Of(set);
        var row = new MsisWeights(weights, day, p[13]);
        if (set < MsisSet.Node110)
        {
            row.AddClimate(p);
            row.AddTides(p);
            row.AddLongitudeAndUniversalTime(p);
            row.AddStorm(p, Activity(p, day));
        }
        else
        {
            // A node has no response to ap of its own. It takes that of the set which the published program works out before it.
            var lender = set is <= MsisSet.Node72 or MsisSet.Gradient72 ? MsisSet.BaseTemperature : MsisSet.Nitrogen;
            row.AddNodeClimate(p, Activity(MsisTables.Of(lender), day));
            row.AddNodeWaves(p);
        }
    }

    public static double Annual(in MsisDay day, double phaseDay) => Elementary.Cos(PerDay * (day.DayOfYear - phaseDay));

    private static double Semiannual(in MsisDay day, double phaseDay) => Elementary.Cos(2 * PerDay * (day.DayOfYear - phaseDay));

    /// <summary>The effective excess of ap over 4. In a history, each three hours weigh a fixed share of the three that follow.</summary>
    private static double Activity(ReadOnlySpan<double> p, in MsisDay day)
    {
        if (day.History is not { } history)
            return Saturated(day.Indices.Ap, p[43], p[44]);
        if (p[51] == 0)
            return 0;

        var share = Elementary.Exp(-10800 * p[51] / (1 + p[138] * (45 - Math.Abs(history.LatitudeDeg))));
        var sum = 0.0;
        for (var age = 0; age < 20; age++)
            sum += Saturated(history.Ap[age < 4 ? age : age < 12 ? 4 : 5], p[24], p[25]) * Elementary.Pow(share, age);
        return sum / (1 + (1 - Elementary.Pow(share, 19)) / (1 - share) * Math.Sqrt(share));
    }

    private static double Saturated(double ap, double rate, double finalSlope) =>
        ap - 4 + (finalSlope - 1) * (ap - 4 + (Elementary.Exp(-rate * (ap - 4)) - 1) / rate);

    private void AddClimate(ReadOnlySpan<double> p)
    {
        var excess = _day.Indices.Flux - _day.Indices.MeanFlux;
        var solar = p[19] * excess * (1 + p[59] * _meanExcess) + p[20] * excess * excess + (p[21] + p[29] * _meanExcess) * _meanExcess;
        var semiannual = Semiannual(_day, p[17]);
        var season = _season * SolarGain(p, p[47]);
        _weights[Zonal(0)] += p[30] + solar + p[18] * Annual(_day, p[31]) + p[15] * semiannual;
        _weights[Zonal(1)] += p[26] + p[9] * season + p[37] * Semiannual(_day, p[38]);
        _weights[Zonal(2)] += p[1] + p[14] * _meanExcess + p[16] * semiannual;
        _weights[Zonal(3)] += p[10] * season;
        _weights[Zonal(4)] += p[2];
        _weights[Zonal(6)] += p[22];
    }

    private double SolarGain(ReadOnlySpan<double> p, double perMeanFlux)
    {
        var excess = _day.Indices.Flux - _day.Indices.MeanFlux;
        return 1 + perMeanFlux * _meanExcess + p[19] * excess + p[20] * excess * excess;
    }

    private void AddTides(ReadOnlySpan<double> p)
    {
        var gain = SolarGain(p, p[49]);
        AddCommonTides(p, gain);
        Add(Diurnal(5), gain, p[27], p[28]);
        Add(Terdiurnal(3), gain, p[40], p[39]);
        Add(Terdiurnal(4), gain * _season, p[94], p[93]);
        Add(Terdiurnal(6), gain * _season, p[48], p[46]);
    }

    private void AddCommonTides(ReadOnlySpan<double> p, double gain)
    {
        Add(Diurnal(1), gain, p[3], p[6]);
        Add(Diurnal(2), gain * _season, p[11], p[12]);
        Add(Diurnal(3), gain, p[4], p[7]);
        Add(Semidiurnal(2), gain, p[5], p[8]);
        Add(Semidiurnal(3), gain * _season, p[23], p[33]);
        Add(Semidiurnal(4), gain, p[41], p[42]);
        Add(Semidiurnal(5), gain * _season, p[35], p[36]);
    }

    private void AddLongitudeAndUniversalTime(ReadOnlySpan<double> p)
    {
        var gain = 1 + p[80] * _meanExcess;
        var universalPhase = Phase(PerSecond * p[71]);
        var mixedPhase = Phase(PerSecond * p[79]);
        var seasonalSkew = p[119] * _season;
        for (var k = 0; k < 3; k++)
        {
            var odd = 2 * k + 1;
            Add(Longitude(odd), gain, p[103 + k] + p[109 + k] * _season, p[106 + k] + p[112 + k] * _season);
            Add(Longitude(odd + 1), gain, p[64 + k], p[90 + k]);

            // The factor (1 + p[95] P1) (1 + seasonalSkew P1), by powers of P1.
            var universal = (1 + p[81] * _meanExcess) * p[68 + k];
            Add(Universal(odd, 0), universal, universalPhase);
            Add(Universal(odd, 1), universal * (p[95] + seasonalSkew), universalPhase);
            Add(Universal(odd, 2), universal * p[95] * seasonalSkew, universalPhase);
            Add(UniversalAndLongitude(odd + 2), (1 + p[137] * _meanExcess) * p[76 + k], mixedPhase);
        }
    }

    private void AddStorm(ReadOnlySpan<double> p, double activity)
    {
        var diurnalPhase = Phase(PerHour * p[_storm.DiurnalPhase]);
        var longitudePhase = Phase(PerDegree * p[_storm.LongitudePhase]);
        var seasonalPhase = Phase(PerDegree * p[_storm.SeasonalLongitudePhase]);
        var universalPhase = Phase(PerSecond * p[_storm.UniversalPhase]);
        for (var k = 0; k < 3; k++)
        {
            var odd = 2 * k + 1;
            _weights[Zonal(odd - 1)] += activity * p[_storm.Zonal[k]];
            _weights[Zonal(odd)] += activity * _season * p[_storm.Seasonal + k];
            Add(Diurnal(odd), activity * p[_storm.Diurnal + k], diurnalPhase);
            Add(Longitude(odd + 1), activity * p[_storm.Longitude[k]], longitudePhase);
            Add(SkewLongitude(odd + 1), activity * p[_storm.Longitude[k]] * p[_storm.Skew], longitudePhase);
            Add(Longitude(odd), activity * _season * p[_storm.SeasonalLongitude + k], seasonalPhase);
            Add(Universal(odd, 0), activity * p[_storm.Universal + k], universalPhase);
        }
    }

    private void AddNodeClimate(ReadOnlySpan<double> p, double activity)
    {
        var annual = Annual(_day, p[31]);
        var semiannual = Semiannual(_day, p[17]);
        _weights[Zonal(0)] += p[21] * _meanExcess + p[18] * annual + p[15] * semiannual + p[_storm.Zonal[0]] * activity;
        _weights[Zonal(1)] += p[26] + p[9] * _season + p[37] * Semiannual(_day, p[38]);
        _weights[Zonal(2)] += p[1] + p[47] * annual + p[16] * semiannual + p[_storm.Zonal[1]] * activity;
        _weights[Zonal(3)] += p[14] + p[10] * _season;
        _weights[Zonal(4)] += p[2] + p[29] * annual + p[30] * semiannual;
        _weights[Zonal(5)] += p[59] + p[20] * _season;
        _weights[Zonal(6)] += p[22];
    }

    private void AddNodeWaves(ReadOnlySpan<double> p)
    {
        AddCommonTides(p, 1);
        Add(Terdiurnal(3), 1, p[40], p[39]);

        var gain = 1 + p[83] * Annual(_day, p[84]) + p[87] * Semiannual(_day, p[88]);
        var skew = p[80] * Annual(_day, p[81]) + p[85] * Semiannual(_day, p[86]);
        for (var k = 0; k < 3; k++)
        {
            var odd = 2 * k + 1;
            Add(Longitude(odd), gain, p[74 + k], p[77 + k]);
            Add(Longitude(odd + 1), gain, p[64 + k], p[90 + k]);
            Add(SkewLongitude(odd + 1), skew, p[64 + k], p[90 + k]);

            // The skew of an odd degree needs no term of its own: (2n + 1) P1 P(n, 1) = n P(n + 1, 1) + (n + 1) P(n - 1, 1).
            Add(Longitude(odd + 1), skew * odd / (2 * odd + 1), p[74 + k], p[77 + k]);
            if (odd > 1)
                Add(Longitude(odd - 1), skew * (odd + 1) / (2 * odd + 1), p[74 + k], p[77 + k]);
        }
    }

    private static (double Sin, double Cos) Phase(double angle) => Elementary.SinCos(angle);

    private void Add(int wave, double amplitude, (double Sin, double Cos) phase) => Add(wave, amplitude, phase.Cos, phase.Sin);

    private void Add(int wave, double gain, double cosine, double sine)
    {
        _weights[wave] += gain * cosine;
        _weights[wave + 1] += gain * sine;
    }

    /// <summary>Where a set keeps the geomagnetic coefficients for one kind of index. Each amplitude is the first of three.</summary>
    private sealed record StormLayout(
        int[] Zonal,
        int Seasonal,
        int Diurnal,
        int DiurnalPhase,
        int[] Longitude,
        int LongitudePhase,
        int Skew,
        int SeasonalLongitude,
        int SeasonalLongitudePhase,
        int Universal,
        int UniversalPhase);
}
