using OrbitGrid.Astro.Ephemerides;

namespace OrbitGrid.Astro.Formats;

/// <summary>Reads an ephemeris of the Sun and the Moon, recognising its format by content.</summary>
internal static class EphemerisFile
{
    /// <exception cref="InvalidDataException">The content is in no known format, is damaged, or lacks those bodies.</exception>
    public static Ephemeris Read(byte[] content, string name)
    {
        if (SpkFile.TryRead(content, name) is { } kernel)
            return SpkEphemeris.Of(kernel)
                ?? throw new InvalidDataException(
                    $"{name}: does not give the Sun and the Moon from the Earth for six hours. "
                    + "Use a planetary kernel, such as de440s.bsp.");
        return JplBinaryFile.TryRead(content, name)
            ?? throw new InvalidDataException(
                $"{name}: is not an ephemeris in a known format. "
                + "Use an SPK kernel such as de440s.bsp, or a JPL binary such as linux_p1550p2650.440.");
    }
}
