using OrbitGrid.Astro.Gravity;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads a gravity field, recognising its format by content.</summary>
internal static class GravityFile
{
    /// <exception cref="InvalidDataException">The text is in no known format, or is damaged.</exception>
    public static GravityField Read(string text, string name) => TryRead(text, name) ?? throw new InvalidDataException(
        $"{name}: is not a gravity field in a known format. "
        + "Use an ICGEM (.gfc), GMAT (.cof) or GRACE Level-2 file with its header, or NGA ascii.");

    /// <summary>Null when the text is in no known format.</summary>
    public static GravityField? TryRead(string text, string name) =>
        IcgemFile.TryRead(text, name) ?? CofFile.TryRead(text, name) ?? GraceLevel2File.TryRead(text, name) ?? NgaFile.TryRead(text, name);
}
