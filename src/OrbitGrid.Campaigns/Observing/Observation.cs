namespace OrbitGrid.Campaigns.Observing;

/// <summary>What one run says about one output. True is 1 and false is 0.</summary>
/// <param name="Value">The recorded value. NaN if the run is missing or excluded.</param>
/// <param name="Low">The lowest that the true value can be. NaN if nothing bounds it from below.</param>
/// <param name="High">The highest that the true value can be. NaN if nothing bounds it from above.</param>
/// <param name="IsExcluded">Whether the run is known to lie outside the selection, and so does not count at all.</param>
internal readonly record struct Observation(double Value, double Low, double High, bool IsExcluded = false)
{
    /// <summary>A run that counts, and might have had any value.</summary>
    public static Observation Missing => Exactly(double.NaN);

    public static Observation Excluded => Missing with { IsExcluded = true };

    /// <summary>Whether the run has a recorded value that may differ from the true one.</summary>
    public bool IsCensored => !double.IsNaN(Value) && Low != High;

    public static Observation Exactly(double value) => new(value, value, value);
}
