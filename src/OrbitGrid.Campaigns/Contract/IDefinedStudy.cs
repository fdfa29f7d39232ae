using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>A study whose parameters and outputs each campaign declares, under its key <c>model</c>.</summary>
internal interface IDefinedStudy
{
    /// <summary>That key, resolved, for the manifest.</summary>
    JsonObject Definition { get; }

    /// <summary>The part of it that a row depends on. The rest may change in a result folder.</summary>
    JsonObject Essence { get; }

    IReadOnlyList<DataFile> Files { get; }

    /// <summary>The key's JSON Schema.</summary>
    JsonObject Schema { get; }

    /// <summary>An example of the key and what it means, for <c>orbitgrid studies</c>.</summary>
    string Guide { get; }

    /// <summary>The study as this campaign defines it.</summary>
    Study Define(Node model, IFileSource files);
}
