namespace OrbitGrid.Numerics.Statistics;

/// <summary>What one pass over a sample gives. Undefined figures are NaN.</summary>
internal readonly record struct Moments(long Count, double Mean, double Std, double Min, double Max)
{
    public double Skewness { get; init; } = double.NaN;

    /// <summary>Whether several values are all the same, which says nothing of how far a rare other one may lie.</summary>
    public bool IsConstant => Count > 1 && Min == Max;

    /// <summary>Whether the mean itself is still so skewed that Student's interval covers less often than it says.</summary>
    /// <remarks>
    /// Cochran's rule asks for 25 g^2 values. This asks for more, because the samples whose intervals miss are those that hide their tail.
    /// </remarks>
    public bool IsTooSkewed => Math.Abs(Skewness) > 1 && Count < 40 * Skewness * Skewness;
}
