namespace OrbitGrid.Astro.Formats;

/// <summary>The keywords that the standards allow in an OEM (CCSDS 502.0) and a TDM (CCSDS 503.0).</summary>
internal static class CcsdsKeywords
{
    public const int MaxParticipants = 5;

    /// <summary>The keywords of a CCSDS message's header. None changes how its data are understood.</summary>
    public static HashSet<string> Header { get; } = ["CLASSIFICATION", "CREATION_DATE", "ORIGINATOR", "MESSAGE_ID"];

    public static HashSet<string> OemMetadata { get; } =
    [
        "OBJECT_NAME", "OBJECT_ID", "CENTER_NAME", "REF_FRAME", "REF_FRAME_EPOCH", "TIME_SYSTEM", "START_TIME",
        "STOP_TIME", "USEABLE_START_TIME", "USEABLE_STOP_TIME", "INTERPOLATION", "INTERPOLATION_DEGREE",
    ];

    /// <summary>Each with its unit, or null if it has none or another keyword sets it.</summary>
    public static Dictionary<string, string?> TdmMetadata { get; } = new(
    [
        .. WithUnit(null, "TIME_SYSTEM", "START_TIME", "STOP_TIME", "PARTICIPANT_n", "MODE", "PATH", "TRANSMIT_BAND",
            "RECEIVE_BAND", "TURNAROUND_NUMERATOR", "TURNAROUND_DENOMINATOR", "TIMETAG_REF", "INTEGRATION_REF",
            "RANGE_MODE", "RANGE_MODULUS", "RANGE_UNITS", "ANGLE_TYPE", "REFERENCE_FRAME", "DATA_QUALITY",
            "CORRECTION_RANGE", "CORRECTIONS_APPLIED"),
        .. WithUnit("s", "INTEGRATION_INTERVAL", "TRANSMIT_DELAY_n", "RECEIVE_DELAY_n"),
        .. WithUnit("Hz", "FREQ_OFFSET", "CORRECTION_RECEIVE", "CORRECTION_TRANSMIT"),
        .. WithUnit("km/s", "CORRECTION_DOPPLER"),
        .. WithUnit("deg", "CORRECTION_ANGLE_1", "CORRECTION_ANGLE_2", "CORRECTION_ABERRATION_YEARLY",
            "CORRECTION_ABERRATION_DIURNAL"),

        // These are labels, or describe records that are themselves reported as unused.
        .. WithUnit(null, "TRACK_ID", "DATA_TYPES", "EPHEMERIS_NAME_n", "PATH_1", "PATH_2", "INTERPOLATION",
            "INTERPOLATION_DEGREE", "DOPPLER_COUNT_BIAS", "DOPPLER_COUNT_SCALE", "DOPPLER_COUNT_ROLLOVER",
            "CORRECTION_MAG", "CORRECTION_RCS"),
    ]);

    /// <summary>The keywords of a TDM's records, with their units as in <see cref="TdmMetadata"/>.</summary>
    public static Dictionary<string, string?> TdmData { get; } = new(
    [
        .. WithUnit("km/s", "DOPPLER_INSTANTANEOUS", "DOPPLER_INTEGRATED"),
        .. WithUnit("Hz", "RECEIVE_FREQ", "RECEIVE_FREQ_n", "TRANSMIT_FREQ_n"),
        .. WithUnit("Hz/s", "TRANSMIT_FREQ_RATE_n"),
        .. WithUnit("deg", "ANGLE_1", "ANGLE_2"),
        .. WithUnit("s", "CLOCK_BIAS"),
        .. WithUnit("s/s", "CLOCK_DRIFT"),
        .. WithUnit("hPa", "PRESSURE"),
        .. WithUnit("K", "TEMPERATURE"),
        .. WithUnit("%", "RHUMIDITY"),
        .. WithUnit(null, "RANGE", "CARRIER_POWER", "DOPPLER_COUNT", "PC_N0", "PR_N0", "RECEIVE_PHASE_CT_n",
            "TRANSMIT_PHASE_CT_n", "DOR", "VLBI_DELAY", "MAG", "RCS", "STEC", "TROPO_DRY", "TROPO_WET"),
    ]);

    /// <summary>Warns of a line of the header that is no keyword of it, or names a version that is not known.</summary>
    /// <param name="kind">OEM or TDM.</param>
    public static void CheckHeader(string key, string value, TextRecord line, string kind)
    {
        if (key != $"CCSDS_{kind}_VERS" && !Header.Contains(key))
            line.Warn($"{TextRecord.Quoted(key)} is no keyword of the header, and is left out");
        else if (key == $"CCSDS_{kind}_VERS"
            && !(double.TryParse(value, out var version) && version < (kind == "OEM" ? 4 : 3)))
            line.Warn($"the version {TextRecord.Quoted(value)} is not known, "
                + "and the message is read as the latest that is");
    }

    /// <summary>Warns of metadata that are no keyword of the message, or that have no value.</summary>
    public static void CheckMetadata(CcsdsSegment segment, string kind)
    {
        foreach (var (key, (value, line)) in segment.Metadata)
        {
            if (!(kind == "OEM" ? OemMetadata.Contains(key) : TdmMetadata.ContainsKey(key)))
                line.Warn($"{TextRecord.Quoted(key)} is no keyword of this message's metadata, and is left out");
            else if (value == "")
                line.Warn($"{key} has no value, and is left out");
        }
    }

    // A final n stands for each participant's number.
    private static IEnumerable<KeyValuePair<string, string?>> WithUnit(string? unit, params string[] keywords) =>
        from keyword in keywords
        from spelling in keyword.EndsWith('n')
            ? Enumerable.Range(1, MaxParticipants).Select(number => $"{keyword[..^1]}{number}")
            : [keyword]
        select KeyValuePair.Create(spelling, unit);
}
