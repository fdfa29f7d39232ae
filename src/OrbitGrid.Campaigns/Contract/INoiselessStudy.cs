namespace OrbitGrid.Campaigns.Contract;

/// <summary>Marks a study that draws no random numbers of its own: equal parameters give equal outputs.</summary>
internal interface INoiselessStudy;
