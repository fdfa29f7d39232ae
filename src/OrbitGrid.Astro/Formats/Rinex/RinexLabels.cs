namespace OrbitGrid.Astro.Formats;

/// <summary>The labels of RINEX header records, versions 2 to 4, and which of them no result depends on.</summary>
internal static class RinexLabels
{
    private static readonly string[] Provenance =
    [
        "PGM / RUN BY / DATE", "COMMENT", "REC # / TYPE / VERS", "DOI", "LICENSE OF USE", "STATION INFORMATION",
        "MERGED FILE", "MARKER NUMBER", "OBSERVER / AGENCY",

        // The built-in table of leap seconds is used.
        "LEAP SECONDS",
    ];

    private static readonly HashSet<string> UsedInObservations =
    [
        "MARKER NAME", "APPROX POSITION XYZ", "ANTENNA: DELTA H/E/N", "# / TYPES OF OBSERV", "SYS / # / OBS TYPES",
        "SYS / SCALE FACTOR", "OBS SCALE FACTOR",
    ];

    public static HashSet<string> IrrelevantToObservations { get; } =
    [
        .. Provenance, "CRINEX PROG / DATE", "MARKER TYPE", "ANT # / TYPE",

        // These are found from the data.
        "INTERVAL", "# OF SATELLITES", "PRN / # OF OBS",

        // Carrier phases and GLONASS are not used.
        "WAVELENGTH FACT L1/2", "SYS / PHASE SHIFT", "SYS / PHASE SHIFTS", "GLONASS SLOT / FRQ #",
        "GLONASS COD/PHS/BIS",

        // The receiver's clock is estimated at each epoch, whether or not an offset has been applied.
        "RCV CLOCK OFFS APPL",

        // Phase centres move a pseudorange by centimetres, which count as part of its bias.
        "ANTENNA: PHASECENTER", "ANTENNA: B.SIGHT XYZ", "ANTENNA: ZERODIR AZI", "ANTENNA: ZERODIR XYZ",
        "SYS / PCVS APPLIED",
    ];

    public static HashSet<string> IrrelevantToNavigation { get; } =
    [
        .. Provenance, "MARKER NAME", "APPROX POSITION XYZ",

        // Offsets between the systems' times are estimated, and those from UTC are nanoseconds.
        "DELTA-UTC: A0,A1,T,W", "TIME SYSTEM CORR", "CORR TO SYSTEM TIME", "D-UTC A0,A1,T,W,S,U",
    ];

    public static string Of(TextRecord line) => line.Columns(61, 80).ToUpperInvariant();

    /// <summary>Whether the line is the first of a plain or compact file.</summary>
    public static bool StartsFile(TextRecord line) =>
        line.Text.EndsWith("/ TYPE", StringComparison.Ordinal)
        && Of(line) is "RINEX VERSION / TYPE" or "CRINEX VERS   / TYPE";

    /// <summary>Whether a line among the observations is a header record.</summary>
    public static bool IsObservationRecord(TextRecord line) => line.Text.Length > 62
        && !char.IsAsciiDigit(line.Text[^2])
        && (UsedInObservations.Contains(Of(line)) || IrrelevantToObservations.Contains(Of(line)));

    public static void WarnUnlessIrrelevant(TextRecord line, HashSet<string> irrelevant)
    {
        if (irrelevant.Contains(Of(line)) || line.Text == "")
            return;

        // Text that is no label would give each line a message of its own.
        var isLabel = Of(line) is [>= 'A' and <= 'Z' or '#', ..] && !Of(line).Contains('.');
        line.Warn(isLabel
            ? $"the header record {TextRecord.Quoted(Of(line))} is not known, and is not used"
            : "this header line has no label in columns 61 to 80, and is not used");
    }
}
