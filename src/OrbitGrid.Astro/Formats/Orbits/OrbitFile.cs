using OrbitGrid.Astro.Dynamics;

namespace OrbitGrid.Astro.Formats;

/// <summary>Recognises by its content a file from which a flight can start.</summary>
internal static class OrbitFile
{
    /// <param name="content">Unpacked.</param>
    /// <param name="text">The content as text; not called for a binary format.</param>
    /// <param name="satellite">A name, a catalogue or NAIF number, or an SP3 code such as G07; null for the file's only one.</param>
    /// <exception cref="InvalidDataException">The format is not supported, or the file is damaged.</exception>
    public static OrbitSource Read(byte[] content, Func<string> text, string name, SkyTable sky, string? satellite) =>
        SpkFile.TryRead(content, name) is { } kernel ? OfKernel(kernel, sky, satellite) : OfText(text(), name, sky, satellite);

    /// <summary>The kind and the sets of a file of TLEs or OMMs; null for any other.</summary>
    public static (string Kind, List<ListedSet> Sets)? TryList(string text, string name, FileWarnings warnings) =>
        CcsdsSegment.KindOf(text) switch
        {
            "OMM" => ("omm", OmmFile.Read(text, name, warnings)),
            null when KeywordMessages.IsCatalogue(text) => ("omm", OmmFile.Read(text, name, warnings)),
            null when !CcsdsXml.IsXml(text) && TleFile.Recognises(text) => ("tle", TleFile.Read(text, name, warnings)),
            _ => null,
        };

    private static OrbitSource OfText(string text, string name, SkyTable sky, string? satellite)
    {
        if (Sp3File.Recognises(text))
            return Sp3Source.Read(text, name, sky, satellite);
        var warnings = new FileWarnings();
        if (TryList(text, name, warnings) is var (kind, sets))
            return ElementSource.Of(kind, sets, satellite, name, sky, warnings);
        return CcsdsSegment.KindOf(text) switch
        {
            "OPM" => OpmSource.Read(text, name, sky, satellite),
            "OEM" => OemSource.Read(text, name, sky, satellite),
            { } other => throw Unknown($"a CCSDS {TextRecord.Quoted(other)}, from which no orbit is read"),
            null => throw Unknown(string.IsNullOrWhiteSpace(text) ? "empty" : "in no known format of orbits"),
        };

        InvalidDataException Unknown(string what) => new($"{name}: this is {what}. Give an OPM, an OEM, an OMM, a TLE, SP3 or SPK.");
    }

    private static TableSource OfKernel(SpkFile kernel, SkyTable sky, string? satellite)
    {
        // Spacecraft have negative numbers, and a kernel may carry planets beside its one spacecraft.
        var bodies = kernel.Segments.Select(segment => segment.Target).Distinct().ToList();
        var body = string.IsNullOrWhiteSpace(satellite) && bodies.FindAll(number => number < 0) is [var only]
            ? only
            : SatelliteChoice.Of(bodies, number => [$"{number}"], satellite, kernel.Name)[0];
        var table = SpkTrajectory.Read(kernel, body, sky, keepsCentre: true);
        return new("spk", kernel.Name, table) { Warnings = table.Warnings };
    }
}
