using OrbitGrid.Numerics.Estimation;

namespace OrbitGrid.Studies.Grace.Estimation;

/// <summary>An arc's part in the variance components: sums of squared residuals, and rows less what its own parameters use up.</summary>
internal readonly record struct ResidualShare(
    double RangingSquares, double RangingFreedom, double GpsSquares, double GpsFreedom, double RangingSigma)
{
    // Observations with no error at all must not get a weight that rounding cannot carry.
    private const double HighestWeight = 100;

    public static ResidualShare Of(ArcModel model, LeastSquares local, double[] residuals)
    {
        Range ranging = ..model.RangingRows, gps = model.RangingRows..^ArcModel.PriorRows;
        return new(
            Squares(residuals, ranging), model.RangingRows - local.Q.Sum(q => Squares(q, ranging)),
            Squares(residuals, gps), model.GpsRows - local.Q.Sum(q => Squares(q, gps)), model.RangingSigma);

        static double Squares(double[] column, Range rows) => LeastSquares.Dot(column.AsSpan(rows), column.AsSpan(rows));
    }

    /// <summary>Variance factors. The coefficients are all charged to the ranging, which determines nearly all of them.</summary>
    public static (double Ranging, double Gps) Variances(IReadOnlyList<ResidualShare> arcs, int coefficients) => (
        arcs.Sum(arc => arc.RangingSquares) / (arcs.Sum(arc => arc.RangingFreedom) - coefficients),
        arcs.Sum(arc => arc.GpsSquares) / arcs.Sum(arc => arc.GpsFreedom));

    public static Weights WeightsFor((double Ranging, double Gps) variances) =>
        new(Math.Min(HighestWeight, 1 / variances.Ranging), Math.Min(HighestWeight, 1 / variances.Gps));
}
