using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;

namespace OrbitGrid.Astro.Inspection;

/// <summary>Describes a file of OPMs, OMMs or TLEs.</summary>
internal static class OrbitFacts
{
    /// <summary>Null for any other format.</summary>
    public static FileFacts? TryRead(string text, string name)
    {
        var warnings = new FileWarnings();
        if (OrbitFile.TryList(text, name, warnings) is var (kind, sets))
            return OfSets(kind, sets, warnings);
        return CcsdsSegment.KindOf(text) == "OPM" ? OfStates(KeywordMessages.Read(text, name, "OPM", warnings), warnings) : null;
    }

    private static FileFacts OfSets(string kind, List<ListedSet> listed, FileWarnings warnings)
    {
        var sound = ListedSet.ReadEach(listed);
        var sets = sound.ConvertAll(one => one.Set);
        var satellites = sound.Select(one => one.Listed.Names.FirstOrDefault(name => name is not null) ?? "unnamed")
            .ToList();
        return new(kind, kind == "tle" ? "two-line elements" : "CCSDS OMM", sets.Count, "element sets")
        {
            Span = FileFacts.SpanOf(sets.Select(set => set.Epoch)),
            Details = [("satellites", satellites.Distinct().Count()), ("holds", FileFacts.Tally(satellites))],
            Notes = warnings.Messages,
        };
    }

    private static FileFacts OfStates(List<KeywordBlock> messages, FileWarnings warnings)
    {
        var sky = new SkyTable(EopTable.BuiltIn, De405.BuiltIn);
        var states = messages.ConvertAll(message => OpmSource.Of(message, sky, warnings));
        return new("opm", "CCSDS OPM", states.Count, "states")
        {
            Span = FileFacts.SpanOf(states.Select(state => state.Epoch)),
            Details =
            [
                ("object", Values("OBJECT_NAME")), ("centre", Values("CENTER_NAME")), ("frame", Values("REF_FRAME")),
                ("covariance", states.Exists(state => state.Covariance is not null)), ("burns", states.Sum(state => state.Burns.Count)),
            ],
            Notes = warnings.Messages,
        };

        string Values(string key) => string.Join(", ", messages.Select(message => message.Text(key)).Distinct().Take(20));
    }
}
