using OrbitGrid.Astro.Ephemerides;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads an ephemeris of the Sun and the Moon, recognising its format by content.</summary>
internal static class EphemerisFile
{
    /// <exception cref="InvalidDataException">The content is in no known format, or is damaged.</exception>
    public static Ephemeris Read(byte[] content, string name) => TryRead(content, name) ?? throw new InvalidDataException(
        $"{name}: is not an ephemeris in a known format. Use a JPL binary file, such as linux_p1550p2650.440.");

    /// <summary>Null when the content is in no known format.</summary>
    public static Ephemeris? TryRead(byte[] content, string name) => JplBinaryFile.TryRead(content, name);
}
