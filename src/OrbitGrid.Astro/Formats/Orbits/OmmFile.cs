using OrbitGrid.Astro.Tle;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads CCSDS orbit mean-elements messages (502.0, section 4) whose theory is SGP4.</summary>
internal static class OmmFile
{
    private static readonly string[] Keys =
    [
        "MEAN_ELEMENT_THEORY", "MEAN_MOTION", "SEMI_MAJOR_AXIS", "ECCENTRICITY", "INCLINATION", "RA_OF_ASC_NODE", "ARG_OF_PERICENTER",
        "MEAN_ANOMALY", "GM", "EPHEMERIS_TYPE", "CLASSIFICATION_TYPE", "NORAD_CAT_ID", "ELEMENT_SET_NO", "REV_AT_EPOCH", "BSTAR",
        "MEAN_MOTION_DOT", "MEAN_MOTION_DDOT", "COV_REF_FRAME", .. SpacecraftKeywords.Keys, .. CcsdsCovariance.Keys,
    ];

    // What the catalogues add to their JSON and CSV: labels, and figures that follow from the elements.
    private static readonly string[] CatalogueKeys =
    [
        .. Keys, "SEMIMAJOR_AXIS", "PERIOD", "APOAPSIS", "PERIAPSIS", "APOGEE", "PERIGEE", "OBJECT_TYPE", "RCS_SIZE",
        "COUNTRY_CODE", "LAUNCH_DATE", "SITE", "DECAY_DATE", "DECAYED", "FILE", "GP_ID", "TLE_LINE0", "TLE_LINE1",
        "TLE_LINE2", "INTLDES", "OBJECT_NUMBER", "ORDINAL", "RMS", "DATA_SOURCE",
    ];

    public static List<ListedSet> Read(string text, string file, FileWarnings warnings)
    {
        var isCatalogue = KeywordMessages.IsCatalogue(text);
        return KeywordMessages.Read(text, file, "OMM", warnings).ConvertAll(message => new ListedSet(
            [message.Text("NORAD_CAT_ID"), message.Text("OBJECT_NAME"), message.Text("OBJECT_ID")],
            message.Start,
            () => Set(message, isCatalogue)));
    }

    /// <param name="isCatalogue">JSON and CSV leave out what is the same in every set, and add columns of their own.</param>
    private static ElementSet Set(KeywordBlock message, bool isCatalogue)
    {
        message.RequireSound();
        Expect("MEAN_ELEMENT_THEORY", "SGP4", "SGP/SGP4", "SDP4", "SGP4/SDP4", "TLE");
        Expect("CENTER_NAME", "EARTH");
        Expect("REF_FRAME", "TEME");
        message.WarnOfOthers(isCatalogue ? CatalogueKeys : Keys);
        foreach (var manoeuvre in message.Manoeuvres)
            manoeuvre.Start.Warn("an OMM has no manoeuvres, so the MAN_ keywords from here on are left out");
        if (isCatalogue && !message.Has("TIME_SYSTEM"))
            message.Add("TIME_SYSTEM", "UTC", null, message.Start);

        var elements = MeanElements.Published(
            message.Real("MEAN_MOTION", "rev/day"),
            message.Real("ECCENTRICITY"),
            message.Real("INCLINATION", "deg"),
            message.Real("RA_OF_ASC_NODE", "deg"),
            message.Real("ARG_OF_PERICENTER", "deg"),
            message.Real("MEAN_ANOMALY", "deg"));
        return new ElementSet(message.Start, message.Time(message.Required("EPOCH")), elements, message.Real("BSTAR", "1/ER"), message)
            .Checked(message.Text("EPHEMERIS_TYPE") ?? "");

        void Expect(string key, params string[] accepted)
        {
            if (isCatalogue && !message.Has(key))
                message.Add(key, accepted[0], null, message.Start);
            var (value, line) = message.Required(key);
            if (!accepted.Contains(value.ToUpperInvariant()))
                throw line.Error($"{key} is {TextRecord.Quoted(value)}, but only an OMM with {accepted[0]} is read. Use one, or an OPM");
        }
    }
}
