using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>The studies that a program offers.</summary>
internal sealed class StudyCatalog(IEnumerable<Study> studies)
{
    public IReadOnlyList<Study> All { get; } = [.. studies];

    public Study Find(string name, Location at) =>
        All.FirstOrDefault(study => Entry.Normalise(study.Name) == Entry.Normalise(name))
        ?? throw at.Error($"There is no study {Quote.Of(name)}. {Suggestion.OrList(name, All.Select(study => study.Name))}");
}
