using System.IO.Compression;
using System.Runtime.InteropServices;

namespace OrbitGrid.Astro.Data;

/// <summary>Opens the embedded tables. The scripts beside them write them, and describe each layout.</summary>
internal static class BuiltInData
{
    public static Stream Open(string name) => typeof(BuiltInData).Assembly.GetManifestResourceStream(name)!;

    public static ReadOnlySpan<T> Read<T>(string name) where T : unmanaged
    {
        using var source = Path.GetExtension(name) == ".gz" ? new GZipStream(Open(name), CompressionMode.Decompress) : Open(name);
        using var content = new MemoryStream();
        source.CopyTo(content);
        return MemoryMarshal.Cast<byte, T>(content.ToArray());
    }
}
