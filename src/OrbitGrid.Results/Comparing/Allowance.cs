using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Results.Comparing;

/// <summary>How far the values of one column may move between two folders without counting as changed.</summary>
/// <remarks>
/// Rounding is measured against the larger of a value's own size and the column's median size. One huge value then hides
/// no change in the others, and a value near zero is not held to more digits than its column has.
/// </remarks>
internal sealed class Allowance
{
    // A scatter about a large offset, such as that of a Julian date, may move by this fraction of its interquartile range.
    private const double OfScatter = 0.01;

    // No fewer digits than these are ever put down to rounding.
    private const double LastDigits = 1e-13;

    private readonly Field? _field;
    private readonly double _rounding, _tolerance, _typicalSize, _cap = double.PositiveInfinity;

    /// <param name="values">The first folder's.</param>
    /// <param name="case">In the second folder.</param>
    public Allowance(FolderComparison folders, int @case, Field? field, Sample values)
    {
        _field = field;
        _rounding = folders.RoundingIn(@case);
        _tolerance = folders.Tolerance;
        var sizes = values.Select(value => value == 0 ? double.NaN : Math.Abs(value));
        var nonzero = sizes.Count(size => !double.IsNaN(size));
        _typicalSize = nonzero == 0 ? 0 : sizes.Quantiles(nonzero, 0.5)[0];

        // Between two builds, a scatter that small may itself be rounding.
        if (!folders.AreOfOneBuild || nonzero == 0)
            return;
        var quartiles = values.Quantiles(values.Count(value => !double.IsNaN(value)), 0.25, 0.75);
        _cap = quartiles[1] > quartiles[0] ? OfScatter * (quartiles[1] - quartiles[0]) : _cap;
    }

    /// <summary>The change that rounding and the user's tolerance allow at this value. NaN counts as zero.</summary>
    public double At(double value)
    {
        value = double.IsNaN(value) ? 0 : value;
        return RoundingAt(value) + _tolerance * Math.Abs(Circle.ShortestTurn(value, _field?.Period ?? 0));
    }

    /// <summary>The change that rounding alone allows at this value.</summary>
    public double RoundingAt(double value)
    {
        var size = Math.Max(Math.Abs(value), _typicalSize);
        return (_field?.Rounding ?? 0) + Math.Max(LastDigits * size, Math.Min(_rounding * size, _cap));
    }

    /// <summary>Whether a value has moved by more than is allowed, or has appeared or gone.</summary>
    public bool HasMoved(double before, double after) => double.IsNaN(before) != double.IsNaN(after)
        || Math.Abs(Circle.ShortestTurn(after - before, _field?.Period ?? 0)) > (_field?.Kind == FieldKind.Boolean ? 0 : At(before));
}
