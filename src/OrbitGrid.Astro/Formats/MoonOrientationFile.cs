using OrbitGrid.Astro.Frames;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads the Moon's orientation from a binary PCK or a JPL binary ephemeris, recognising the format by content.</summary>
internal static class MoonOrientationFile
{
    /// <exception cref="InvalidDataException">The content is in neither format, is damaged, or does not orient the Moon.</exception>
    public static MoonOrientation Read(byte[] content, string name) => JplBinaryFile.TryRead(content, name) is not { } ephemeris
        ? PckFile.Read(content, name)
        : ephemeris.Librations ?? throw new InvalidDataException(
            $"{name}: this ephemeris has no librations. Use one that has, such as DE440, or a binary PCK of the Moon.");
}
