namespace OrbitGrid.Numerics.Statistics;

/// <summary>Where the values of an angle gather. Cutting the circle opposite to that makes them ordinary numbers.</summary>
/// <param name="Centre">The direction of the mean of their unit vectors.</param>
/// <param name="Wraps">Whether they lie on both sides of the cut that they were stored with.</param>
/// <param name="IsAllRound">Whether they spread so widely that they have no centre.</param>
internal readonly record struct Circle(double Period, double Centre, bool Wraps, bool IsAllRound)
{
    // The length of the mean unit vector of a normal with a sigma of 55 degrees, of which 0.1 % lies past the cut.
    private const double LeastConcentration = 0.63;

    public static Circle Of(Sample sample, Moments moments, double period)
    {
        if (!(moments.Max - moments.Min > period / 2))
            return new(period, moments.Mean, Wraps: false, IsAllRound: false);
        double x = 0, y = 0;
        foreach (var chunk in sample.Chunks)
        {
            foreach (var value in chunk.Span)
            {
                var (sin, cos) = double.IsNaN(value) ? (0, 0) : Elementary.SinCos(Math.Tau * value / period);
                x += cos;
                y += sin;
            }
        }

        // Values stored from zero up keep that range, unless they gather near zero.
        var centre = Elementary.Atan2(y, x) / Math.Tau * period;
        centre += moments.Min >= 0 && centre < -period / 4 ? period : 0;
        var isAllRound = Math.Sqrt(x * x + y * y) < LeastConcentration * moments.Count;
        var wraps = Math.Abs(moments.Min - centre) > period / 2 || Math.Abs(moments.Max - centre) > period / 2;
        return new(period, centre, wraps && !isAllRound, isAllRound);
    }

    /// <summary>The same direction, within half a turn of the centre.</summary>
    public double Nearest(double angle) => angle + Period * Math.Round((Centre - angle) / Period);

    public Sample Unwrap(Sample sample) => Wraps ? sample.Select(Nearest) : sample;
}
