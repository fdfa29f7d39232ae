using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tle;

namespace OrbitGrid.Astro.Formats;

/// <summary>One set of SGP4's elements, from a TLE or an OMM.</summary>
/// <param name="Line">Where it starts.</param>
/// <param name="Message">The OMM that holds it, if any.</param>
internal sealed record ElementSet(TextRecord Line, Epoch Epoch, MeanElements Elements, double BStar, KeywordBlock? Message = null)
{
    /// <summary>This set, if its elements are those of an orbit.</summary>
    /// <param name="ephemerisType">0 in public sets; 2 and 3 are the old numbers of SGP4 and SDP4.</param>
    public ElementSet Checked(string ephemerisType)
    {
        if (ephemerisType != "" && Line.Real(ephemerisType, "the ephemeris type") is not (0 or 2 or 3))
            throw Line.Error($"ephemeris type {TextRecord.Quoted(ephemerisType)} is another theory than SGP4. Use a set of type 0");
        return Elements is { Motion: > 0 and < 1, Eccentricity: >= 0 and < 1, Inclination: >= 0 and <= Math.PI }
            ? this
            : throw Line.Damaged("the mean motion, the eccentricity or the inclination of this set is that of no orbit");
    }
}

/// <summary>An element set that is read only if it is wanted, so that a fault in a catalogue stops only its own satellite.</summary>
/// <param name="Names">Its catalogue number, name and international designator, any of which may be null.</param>
/// <param name="Line">Where it starts.</param>
internal sealed record ListedSet(string?[] Names, TextRecord Line, Func<ElementSet> Read)
{
    /// <summary>The sound ones of these sets, each with its listing. A few damaged ones draw a warning.</summary>
    public static List<(ListedSet Listed, ElementSet Set)> ReadEach(List<ListedSet> listed) =>
        new DamagedRecords(listed.Count)
            .ReadEach(listed, one => one.Line, "this element set", one => (one, one.Read()));
}
