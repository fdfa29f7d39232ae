using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Inspection;

/// <summary>Describes a table of Earth orientation.</summary>
internal static class EopFacts
{
    public static FileFacts Of(EopTable table) => new("eop", "IERS", table.Rows.Count, "rows")
    {
        Span = FileFacts.SpanOf([table.First, table.Last]),
        Details =
        [
            ("predicted_rows", table.Rows.Count(row => row.IsPredicted)),
            ("first_predicted", table.FirstPredicted is { } first ? EpochText.Date((long)first.Mjd) : "none"),
        ],
        Notes = [table.Warning],
    };
}
