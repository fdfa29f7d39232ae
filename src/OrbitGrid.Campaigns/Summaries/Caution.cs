namespace OrbitGrid.Campaigns.Summaries;

/// <summary>Why a mean's interval is missing, or not to be relied on.</summary>
internal enum Caution
{
    None,

    /// <summary>Every run gave the same value, which bounds no rare other one.</summary>
    Constant,

    Skewed,

    /// <summary>Some input has a value so rare that the runs may not have met it.</summary>
    RareInput,

    /// <summary>An angle that spreads round its circle, and so has no mean.</summary>
    AllRound,

    /// <summary>Some recorded values are only bounds on the true ones.</summary>
    Censored,
}
