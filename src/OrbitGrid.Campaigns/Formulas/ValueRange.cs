namespace OrbitGrid.Campaigns.Formulas;

/// <summary>The values that a quantity may have in one run. It is wider than a point where an output is censored.</summary>
/// <param name="Low">The lowest possible value, which may be infinite. NaN if the quantity is certainly null.</param>
/// <param name="High">The highest possible value, which may be infinite. NaN if the quantity is certainly null.</param>
/// <param name="MayBeNull">Whether null is possible as well as the values from Low to High.</param>
internal readonly record struct ValueRange(double Low, double High, bool MayBeNull = false)
{
    public static ValueRange Null => Exactly(double.NaN);

    /// <summary>Any number, or null.</summary>
    public static ValueRange Unknown => new(double.NegativeInfinity, double.PositiveInfinity, MayBeNull: true);

    /// <summary>True or false.</summary>
    public static ValueRange EitherBoolean => new(0, 1);

    public bool IsNull => double.IsNaN(Low);

    /// <summary>Whether there is only one possibility: a number, or null.</summary>
    public bool IsExact => IsNull || (Low == High && !MayBeNull);

    public static ValueRange Exactly(double value) => new(value, value);

    public bool IsExactly(double value) => IsExact && Low == value;

    /// <summary>The smallest range that holds both this range and the other.</summary>
    public ValueRange Union(ValueRange other)
    {
        if (IsNull)
            return other.IsNull ? Null : other with { MayBeNull = true };
        if (other.IsNull)
            return this with { MayBeNull = true };
        return new(Math.Min(Low, other.Low), Math.Max(High, other.High), MayBeNull || other.MayBeNull);
    }
}
