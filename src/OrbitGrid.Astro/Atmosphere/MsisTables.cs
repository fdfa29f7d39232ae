using OrbitGrid.Astro.Data;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The quantities of NRLMSISE-00 that each have a set of coefficients for their variation over the globe.</summary>
internal enum MsisSet
{
    // The thermosphere's sets: the temperature at infinity, and the temperature, its gradient and the densities at 120 km.
    Exosphere,
    BaseGradient,
    Helium,
    Oxygen,
    MolecularNitrogen,
    BaseTemperature,
    MolecularOxygen,
    Argon,
    Hydrogen,
    Nitrogen,
    AnomalousOxygen,

    // The shorter sets: temperatures and their gradients at the nodes of the splines, by height in km.
    Node110,
    Node100,
    Node90,
    Node72,
    Node55,
    Node45,
    Node32,
    Node20,
    Node15,
    Node10,
    Node0,
    Gradient0,
    Gradient72,
    Gradient32,
}

/// <summary>The published coefficients of NRLMSISE-00. The tables keep their names, but are indexed from zero.</summary>
internal static class MsisTables
{
    public const int SetCount = (int)MsisSet.Gradient32 + 1;

    /// <summary>In the model's units, which give km of scale height from cm/s2 and atomic masses.</summary>
    public const double GasConstant = 831.4;

    private const int LongSets = (int)MsisSet.Node110;
    private const int PdlStart = 150 * LongSets + 100 * (SetCount - LongSets);
    private const int PdmStart = PdlStart + 2 * 25;
    private const int PtmStart = PdmStart + 8 * 10;

    private static readonly double[] All = BuiltInData.Read<double>("nrlmsise00.bin").ToArray();

    // Each set starts with a factor on a round value, which stands in another table.
    private static readonly double[] RoundValues =
    [
        Ptm(0), Ptm(3), Pdm(0, 0), Pdm(1, 0), Pdm(2, 0), Ptm(1), Pdm(3, 0), Pdm(4, 0), Pdm(5, 0), Pdm(6, 0), Pdm(7, 0),
        Ptm(6), Ptm(2), Ptm(7), Ptm(4), Pavgm(0), Pavgm(1), Pavgm(2), Pavgm(3), Pavgm(4), Pavgm(5), Pavgm(6), Pavgm(7), Ptm(8), Pavgm(8),
    ];

    private static readonly double[] Means = [.. RoundValues.Select((value, set) => value * Of((MsisSet)set)[0])];

    /// <summary>The height at which the thermosphere's densities and temperature are given: 120 km.</summary>
    public static double BaseKm { get; } = Ptm(5);

    /// <summary>Where Bates's profile meets the highest spline: 123.435 km.</summary>
    public static double JoinKm { get; } = Pdl(1, 15);

    /// <summary>The molecular mass of fully mixed air.</summary>
    public static double MixedMass { get; } = Pdm(2, 4);

    public static ReadOnlySpan<double> Of(MsisSet set) =>
        set < MsisSet.Node110 ? All.AsSpan(150 * (int)set, 150) : All.AsSpan(150 * LongSets + 100 * ((int)set - LongSets), 100);

    /// <summary>The quantity without its variation: K, K/km or particles per cm3.</summary>
    public static double Mean(MsisSet set) => Means[(int)set];

    /// <summary>Fitted factors on the entries of <see cref="Pdm"/>.</summary>
    public static double Pdl(int row, int column) => All[PdlStart + 25 * row + column];

    /// <summary>For each gas, its mixing ratio, its turbopause, and the heights and scales of its corrections.</summary>
    public static double Pdm(int gas, int column) => All[PdmStart + 10 * gas + column];

    private static double Ptm(int index) => All[PtmStart + index];

    private static double Pavgm(int index) => All[PtmStart + 10 + index];
}
