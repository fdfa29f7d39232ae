namespace OrbitGrid.Campaigns.Contract;

/// <summary>
/// Parameters that have defaults, and that a file supplies unless the campaign gives them. All are named as users type them.
/// </summary>
/// <param name="List">The text parameter that is told which of them the campaign leaves open, with commas between.</param>
internal sealed record FileValues(string File, string List, IReadOnlyList<string> Values)
{
    public const string None = "none";
}
