namespace OrbitGrid.CommandLine;

/// <summary>The files of campaigns/, which the tool carries with it.</summary>
internal static class BuiltInCampaigns
{
    private const string Prefix = "campaigns/";

    public static IReadOnlyList<string> Names { get; } =
        [.. typeof(BuiltInCampaigns).Assembly.GetManifestResourceNames().Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..]).Order(StringComparer.Ordinal)];

    public static string? Text(string name)
    {
        using var stream = typeof(BuiltInCampaigns).Assembly.GetManifestResourceStream(Prefix + name);
        return stream is null ? null : new StreamReader(stream).ReadToEnd();
    }
}
