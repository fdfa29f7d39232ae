namespace OrbitGrid.Campaigns.Contract;

/// <summary>The reasons of failed runs that a second try may cure. Stored rows are recognised by how these begin.</summary>
internal static class Mishaps
{
    public const string TimedOut = "The run passed its time limit";

    public const string SiloDied = "The silo that computed this run died";

    public const string ProgramTimedOut = "The program took more than timeout_s";

    public static bool Includes(string reason) =>
        new[] { TimedOut, SiloDied, ProgramTimedOut }.Any(start => reason.StartsWith(start, StringComparison.Ordinal));
}
