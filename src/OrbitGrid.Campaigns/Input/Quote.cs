namespace OrbitGrid.Campaigns.Input;

/// <summary>Shows a user's text on a terminal without letting it act there.</summary>
internal static class Quote
{
    private const int MaxLength = 80;

    public static string Of(string text) => $"'{Printable(text.Length > MaxLength ? text[..MaxLength] + "..." : text)}'";

    public static string Printable(string text) => string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c));
}
