using System.Text;

namespace OrbitGrid.Campaigns.Input;

/// <summary>The one place where a user's bytes become text.</summary>
internal static class TextDecoding
{
    private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);
    private static readonly Encoding Windows1252 = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    /// <summary>Follows a byte-order mark, spots UTF-16 without one, and takes what is not UTF-8 as Windows-1252.</summary>
    /// <returns>Text with line feeds, ordinary spaces and no end-of-file mark.</returns>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        var text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ => (System.Text.Unicode.Utf8.IsValid(bytes) ? StrictUtf8 : Windows1252).GetString(bytes),
        };
        return text.TrimStart('\uFEFF').TrimEnd('\u001A', '\0').Replace("\r\n", "\n").Replace('\r', '\n').Replace('\u00A0', ' ');
    }
}
