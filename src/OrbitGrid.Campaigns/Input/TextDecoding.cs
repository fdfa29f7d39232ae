using System.Text;

namespace OrbitGrid.Campaigns.Input;

/// <summary>The one place where a user's bytes become text.</summary>
internal static class TextDecoding
{
    /// <summary>Stands for bytes of an unknown code page. It is harmless in a comment, and refused in a value.</summary>
    public const char Unreadable = '\uFFFD';

    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Follows a byte-order mark, spots UTF-16 without one, and takes Western text that is not UTF-8 as Windows-1252.</summary>
    /// <returns>Text with line feeds, ordinary spaces and no end-of-file mark.</returns>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ => (!System.Text.Unicode.Utf8.IsValid(bytes) && LooksWestern(bytes) ? Windows1252 : Encoding.UTF8).GetString(bytes),
        };
        return text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace("\r\n", "\n").Replace('\r', '\n').Replace('\u00A0', ' ');
    }

    // Accents stand alone or in pairs among plain letters; other scripts come in runs, or use codes that Windows-1252 hardly has.
    private static bool LooksWestern(ReadOnlySpan<byte> bytes)
    {
        for (var i = 0; i < bytes.Length; i++)
        {
            if (bytes[i..] is [0x81 or 0x83 or 0x8D or 0x8F or 0x90 or 0x9D, ..] or [> 0x7F, > 0x7F, > 0x7F, ..]
                or [0xC2 or 0xC3, >= 0x80 and < 0xC0, ..])
                return false;
        }

        return true;
    }
}
