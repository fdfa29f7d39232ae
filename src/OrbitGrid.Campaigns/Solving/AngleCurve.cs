using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Solving;

/// <summary>Turns the curve of an angle into one of plain numbers, so that its seam is not taken for a crossing.</summary>
internal static class AngleCurve
{
    /// <summary>
    /// Moves each point by whole turns, so that the curve goes the short way from one to the next, and first meets the
    /// target's direction at the target itself.
    /// </summary>
    /// <param name="points">In rising order of the parameter.</param>
    /// <returns>In how many different turns the curve meets the target's direction.</returns>
    public static int Unwrap(List<CurvePoint> points, double target, double period)
    {
        List<double> turnsMet = [];
        for (var i = 0; i < points.Count; i++)
        {
            var before = i == 0 ? target : points[i - 1].Y.Value;
            points[i] = Shifted(points[i], period * Math.Round((before - points[i].Y.Value) / period));
            var (from, to) = (Math.Floor((before - target) / period), Math.Floor((points[i].Y.Value - target) / period));
            if (i > 0 && from != to)
                turnsMet.Add(Math.Max(from, to));
        }

        var shift = -period * turnsMet.FirstOrDefault();
        for (var i = 0; i < points.Count; i++)
            points[i] = Shifted(points[i], shift);
        return turnsMet.Distinct().Count();
    }

    private static CurvePoint Shifted(CurvePoint point, double shift) =>
        point with { Y = new Estimate(point.Y.Value + shift, point.Y.Low + shift, point.Y.High + shift) };
}
