using OrbitGrid.Astro.Formats;

namespace OrbitGrid.Astro.Gnss;

/// <summary>The YUMA almanac of ICD-GPS-240: a "label: value" line for each field, with angles in radians.</summary>
internal static class YumaReader
{
    // Publishers differ in the rest of a label: "Right Ascen at Week" or "at TOA", "(m 1/2)" or "(m^1/2)".
    private static readonly (string Prefix, AlmanacField Field)[] Labels =
    [
        ("id", AlmanacField.Prn),
        ("health", AlmanacField.Health),
        ("eccentricity", AlmanacField.Eccentricity),
        ("timeofapp", AlmanacField.TimeOfApplicability),
        ("orbitalinc", AlmanacField.Inclination),
        ("rateofright", AlmanacField.NodeRate),
        ("sqrta", AlmanacField.SqrtA),
        ("rightascen", AlmanacField.NodeLongitude),
        ("argumentofper", AlmanacField.ArgumentOfPerigee),
        ("meananom", AlmanacField.MeanAnomaly),
        ("af0", AlmanacField.Af0),
        ("af1", AlmanacField.Af1),
        ("week", AlmanacField.Week),
    ];

    private static readonly string[] OtherUnits = ["deg", "circle", "(km"];

    public static bool Recognises(IReadOnlyList<TextRecord> lines) => lines.Any(line => FieldOf(line) == AlmanacField.Prn);

    /// <summary>
    /// A line that starts with an asterisk is a title. Any other without a known label draws a warning.
    /// </summary>
    public static List<AlmanacRecord> Read(IReadOnlyList<TextRecord> lines)
    {
        List<AlmanacRecord> records = [];
        foreach (var line in lines)
        {
            if (FieldOf(line) is not { } field)
            {
                if (line.Text[0] != '*')
                    line.Warn("this line has no label of a YUMA almanac, and is not used");
                continue;
            }

            var label = line.Text[..line.Text.IndexOf(':')];
            if (OtherUnits.Any(unit => label.Contains(unit, StringComparison.OrdinalIgnoreCase)))
                throw line.Error(
                    $"{TextRecord.Quoted(label)} is not in YUMA's units. Give radians, metres and seconds");

            // A field that comes again belongs to a satellite whose ID line is lost.
            if (field == AlmanacField.Prn || records.Count == 0 || records[^1].Has(field))
                records.Add(new(line));
            records[^1].Set(field, line, line.Text[(line.Text.IndexOf(':') + 1)..].Trim());
        }

        return records;
    }

    private static AlmanacField? FieldOf(TextRecord line)
    {
        var colon = line.Text.IndexOf(':');
        if (colon < 0 || line.Text[0] == '*')
            return null;
        var label = string.Concat(line.Text[..colon].Where(char.IsLetterOrDigit));
        var index = Array.FindIndex(Labels, known => label.StartsWith(known.Prefix, StringComparison.OrdinalIgnoreCase));
        return index < 0 ? null : Labels[index].Field;
    }
}
