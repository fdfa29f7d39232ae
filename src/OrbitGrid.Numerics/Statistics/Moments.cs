namespace OrbitGrid.Numerics.Statistics;

/// <summary>What one pass over a sample gives. Undefined figures are NaN.</summary>
internal readonly record struct Moments(long Count, double Mean, double Std, double Min, double Max)
{
    public double Skewness { get; init; } = double.NaN;

    /// <summary>Whether several values are all the same, which says nothing of how far a rare other one may lie.</summary>
    public bool IsConstant => Count > 1 && Min == Max;
}
