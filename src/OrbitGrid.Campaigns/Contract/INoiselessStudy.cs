namespace OrbitGrid.Campaigns.Contract;

/// <summary>Marks a study that draws no random numbers of its own: equal parameters give equal outputs.</summary>
internal interface INoiselessStudy
{
    /// <summary>The parameters, if any, that make it draw some after all when they leave their defaults.</summary>
    IReadOnlyList<string> NoiseSources => [];
}
