using OrbitGrid.Astro.Formats;

namespace OrbitGrid.Astro.Inspection;

/// <summary>Describes a binary PCK of the Moon.</summary>
internal static class PckFacts
{
    public static FileFacts Of(PckFile kernel) => new("orientation", "binary PCK", kernel.Segments.Count, "segments")
    {
        Span = FileFacts.SpanOf([kernel.First, kernel.Last]),
        Details = [("body", "Moon"), ("frames", FileFacts.Tally(kernel.Segments.Select(segment => $"{segment.Target}")))],
    };
}
