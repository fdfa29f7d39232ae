namespace OrbitGrid.CommandLine.Terminal;

/// <summary>Times, sizes and counts in words.</summary>
internal static class Amounts
{
    public static string Time(double seconds) => seconds switch
    {
        < 9.95 => $"{seconds:0.0} s",
        < 99.5 => $"{seconds:0} s",
        < 5970 => $"{seconds / 60:0.#} min",
        < 172_800 => $"{seconds / 3600:0.#} h",
        _ => $"{seconds / 86_400:N0} days",
    };

    public static string Size(double bytes) => bytes switch
    {
        < 1e6 => $"{Math.Ceiling(bytes / 1e3):0} kB",
        < 1e9 => $"{bytes / 1e6:0.#} MB",
        _ => $"{bytes / 1e9:N1} GB",
    };

    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";
}
