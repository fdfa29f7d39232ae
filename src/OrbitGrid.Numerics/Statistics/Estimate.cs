namespace OrbitGrid.Numerics.Statistics;

/// <summary>A value with its confidence bounds. A bound that the runs cannot give is NaN.</summary>
internal readonly record struct Estimate(double Value, double Low, double High)
{
    /// <summary>Whether the runs are too few, for values of this shape, to assure the bounds' confidence.</summary>
    public bool IsDoubtful { get; init; }
}
