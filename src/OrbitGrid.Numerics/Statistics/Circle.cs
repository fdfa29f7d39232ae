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
        var sums = new Sums(period);
        foreach (var chunk in sample.Chunks)
        {
            foreach (var value in chunk.Span)
                sums.Add(value);
        }

        return sums.ToCircle();
    }

    /// <summary>A change of angle, taken the short way round. With a period of zero it is returned as it is.</summary>
    public static double ShortestTurn(double change, double period) =>
        period == 0 ? change : change - period * Math.Round(change / period);

    /// <summary>The same direction, within half a turn of the centre.</summary>
    public double Nearest(double angle) => angle + Period * Math.Round((Centre - angle) / Period);

    public Sample Unwrap(Sample sample) => Wraps ? sample.Select(Nearest) : sample;

    /// <summary>Finds the circle of a stream of angles, in fixed memory.</summary>
    internal sealed class Sums(double period)
    {
        private double _x, _y, _min = double.PositiveInfinity, _max = double.NegativeInfinity;
        private long _count;

        /// <summary>NaN is left out.</summary>
        public void Add(double angle)
        {
            if (double.IsNaN(angle))
                return;
            var (sin, cos) = Elementary.SinCos(Math.Tau * angle / period);
            _x += cos;
            _y += sin;
            _min = Math.Min(_min, angle);
            _max = Math.Max(_max, angle);
            _count++;
        }

        public Circle ToCircle()
        {
            if (!(_max - _min > period / 2))
                return new(period, (_min + _max) / 2, Wraps: false, IsAllRound: false);

            // Values stored from zero up keep that range, unless they gather near zero.
            var centre = Elementary.Atan2(_y, _x) / Math.Tau * period;
            centre += _min >= 0 && centre < -period / 4 ? period : 0;
            var isAllRound = Math.Sqrt(_x * _x + _y * _y) < LeastConcentration * _count;
            var wraps = Math.Abs(_min - centre) > period / 2 || Math.Abs(_max - centre) > period / 2;
            return new(period, centre, wraps && !isAllRound, isAllRound);
        }
    }
}
