using OrbitGrid.Astro;
using OrbitGrid.Astro.Gnss;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>A carrier, with the names of its pseudoranges in RINEX 3 and 2, the best first.</summary>
internal sealed record Band(string Name, double Hertz, params string[] Codes)
{
    public static readonly Band L1 = new("L1", 1575.42e6, "C1W", "C1P", "C1Y", "P1", "C1C", "C1");
    public static readonly Band L2 = new("L2", 1227.60e6, "C2W", "C2P", "C2Y", "P2", "C2D", "C2L", "C2X", "C2S", "C2C", "C2");
    public static readonly Band E1 = new("E1", 1575.42e6, "C1C", "C1X", "C1B", "C1");
    public static readonly Band E5A = new("E5a", 1176.45e6, "C5Q", "C5X", "C5I", "C5");
    public static readonly Band E5B = new("E5b", 1207.14e6, "C7Q", "C7X", "C7I", "C7");
    public static readonly Band B1 = new("B1I", 1561.098e6, "C2I", "C2X", "C2Q", "C2");
    public static readonly Band B3 = new("B3I", 1268.52e6, "C6I", "C6X", "C6Q", "C6");
    public static readonly Band B2 = new("B2I", 1207.14e6, "C7I", "C7X", "C7Q", "C7");

    /// <summary>The first band, and then its partners, of which precise clocks assume the first.</summary>
    public static Band[] Of(GnssSystem system) => system switch
    {
        GnssSystem.Gps => [L1, L2],
        GnssSystem.Galileo => [E1, E5A, E5B],
        _ => [B1, B3, B2],
    };

    /// <summary>The ionosphere's delay here over that on another band.</summary>
    public double Gamma(Band other) => other.Hertz * other.Hertz / (Hertz * Hertz);

    /// <summary>
    /// In seconds, against the broadcast clock: IS-GPS-200 20.3.3.3.3.2, Galileo OS SIS ICD 5.1.5, BDS-SIS-ICD-B1I 5.2.4.10.
    /// </summary>
    public double GroupDelay(BroadcastOrbit orbit)
    {
        var (first, second) = orbit.GroupDelays;
        return orbit.System switch
        {
            GnssSystem.Gps => Gamma(L1) * first,
            GnssSystem.Galileo => (orbit.IsFnav ? first : second) + (Gamma(E1) - 1) * (this == E5A ? first : second),
            _ => this == B1 ? first : this == B2 ? second : 0,
        };
    }
}

/// <summary>
/// The codes that one satellite's pseudorange is made of. They stay the same through the file, since each has its own bias.
/// </summary>
/// <param name="Second">Null for one frequency.</param>
internal sealed record Combination(Band First, string FirstCode, Band? Second, string? SecondCode, string? DopplerCode)
{
    // A better code or band is taken although it is missing this much more often.
    private const double EnoughShare = 0.9;

    /// <summary>
    /// The second band for a system. It is the same for all its satellites, since the receiver delays each band differently.
    /// </summary>
    public static Band SecondBand(IReadOnlyList<SatelliteRecord> records)
    {
        var bands = Band.Of(records[0].System)[1..];
        return bands[Commonest(
            Array.ConvertAll(bands, band => records.Count(record => band.Codes.Any(code => !double.IsNaN(record[code])))))];
    }

    /// <summary>Null if its records lack what is needed.</summary>
    public static Combination? Of(IReadOnlyList<SatelliteRecord> records, Band? secondBand)
    {
        var band = Band.Of(records[0].System)[0];
        var second = secondBand is null ? null : Commonest(records, secondBand.Codes);
        return Commonest(records, band.Codes) is not { } first || (secondBand is not null && second is null) ? null
            : new(band, first, secondBand, second, Commonest(records, [.. band.Codes.Select(code => $"D{code[1..]}").Distinct()]));
    }

    /// <summary>NaN if a code is missing.</summary>
    public double Pseudorange(SatelliteRecord record) => Mixed(Second, record[FirstCode], record[SecondCode]);

    /// <summary>NaN if there is no Doppler.</summary>
    public double RangeRate(SatelliteRecord record) => -record[DopplerCode] * Light.Speed / First.Hertz;

    /// <summary>In dB-Hz; NaN in RINEX 2, whose unit is the receiver's own.</summary>
    public double Strength(SatelliteRecord record) =>
        FirstCode.Length == 3 && Array.FindIndex(record.Types, type => type[0] == 'S' && type[1] == FirstCode[1]) is >= 0 and var at
            ? record.Values[at]
            : double.NaN;

    /// <summary>In seconds, against the broadcast clock or a precise one.</summary>
    public double GroupDelay(BroadcastOrbit orbit, bool isPrecise)
    {
        var usual = Band.Of(orbit.System)[1];
        return Mixed(Second, First.GroupDelay(orbit), Second?.GroupDelay(orbit) ?? 0)
            - (isPrecise ? Mixed(usual, First.GroupDelay(orbit), usual.GroupDelay(orbit)) : 0);
    }

    /// <summary>Whether it uses Galileo's E5b, whose group delay only I/NAV broadcasts.</summary>
    public bool NeedsInav => Second == Band.E5B;

    /// <summary>Whether it differs from the pair of bands that precise clocks refer to.</summary>
    public bool NeedsGroupDelay(GnssSystem system) => Second != Band.Of(system)[1];

    public override string ToString() => Second is null ? FirstCode : $"{FirstCode} with {SecondCode}";

    private static string? Commonest(IReadOnlyList<SatelliteRecord> records, string[] codes)
    {
        var counts = Array.ConvertAll(codes, code => records.Count(record => !double.IsNaN(record[code])));
        return counts.Max() > 0 ? codes[Commonest(counts)] : null;
    }

    private static int Commonest(int[] counts) => Array.FindIndex(counts, count => count >= EnoughShare * counts.Max());

    private double Mixed(Band? second, double onFirst, double onSecond) =>
        second is null ? onFirst : onFirst + (onFirst - onSecond) / (second.Gamma(First) - 1);
}
