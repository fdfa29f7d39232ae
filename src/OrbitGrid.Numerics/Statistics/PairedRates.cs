namespace OrbitGrid.Numerics.Statistics;

/// <summary>The interval of a difference between two rates that were seen on the same runs.</summary>
/// <remarks>
/// The difference is T (2 B - 1), where T is the share of pairs that disagree and B the share of those that are gains. Each has an exact
/// binomial bound, which is the quantile of a beta variable. The bound of the difference is the quantile of that product of the two
/// variables: a melded interval. It leaves out zero just when McNemar's exact test does, and the tests enumerate its coverage.
/// </remarks>
internal static class PairedRates
{
    private static readonly Memo<(long Pairs, long Gains, long Losses, double Tail), double> Bounds =
        new(key => Find(key.Pairs, key.Gains, key.Losses, key.Tail));

    /// <summary>The lower bound of the gains' rate less the losses'. The upper one is minus this, with the two exchanged.</summary>
    public static double Lower(long pairs, long gains, long losses, double tail = 0.025) => Bounds[(pairs, gains, losses, tail)];

    private static double Find(long pairs, long gains, long losses, double tail)
    {
        // Without a gain, B is zero and the bound is Clopper and Pearson's own.
        if (gains == 0)
            return -Intervals.Rate(pairs, losses, tail).High;
        var disagreeing = gains + losses;
        var isPositive = Intervals.BinomialCdf(disagreeing, losses, 0.5) < tail;
        var share = isPositive ? new BetaTable(disagreeing, pairs - disagreeing + 1) : new BetaTable(disagreeing + 1, pairs - disagreeing);
        var gain = new BetaTable(gains, losses + 1);
        var shares = share.Quantiles();
        return Intervals.Bisect(x => tail - shares.Average(t => gain.Cdf((x / t + 1) / 2)), -1, 1, tolerance: 1e-4 / pairs);
    }

    /// <summary>A beta distribution, tabulated where it has mass. A shape of zero puts all of it at that end.</summary>
    private sealed class BetaTable
    {
        private const int Cells = 512;

        private readonly double[] _cumulative = new double[Cells + 1];
        private readonly double _from, _step;

        public BetaTable(double a, double b)
        {
            var mean = a / (a + b);
            var sigma = Math.Sqrt(mean * (1 - mean) / (a + b + 1));
            _from = Math.Max(0, mean - 10 * sigma);
            _step = (Math.Min(1, mean + 10 * sigma) - _from) / Cells;
            for (var i = 0; i < Cells; i++)
            {
                var x = _from + (i + 0.5) * _step;
                var density = sigma == 0 ? 1
                    : Elementary.Exp((a - 1) * Elementary.Log(x / mean) + (b - 1) * Elementary.Log((1 - x) / (1 - mean)));
                _cumulative[i + 1] = _cumulative[i] + density;
            }
        }

        public double Cdf(double x)
        {
            var position = (x - _from) / _step;
            if (!(position > 0 && position < Cells))
                return x >= _from + Cells * _step ? 1 : 0;
            var cell = (int)position;
            return (_cumulative[cell] + (position - cell) * (_cumulative[cell + 1] - _cumulative[cell])) / _cumulative[Cells];
        }

        /// <summary>Equally likely values, in rising order.</summary>
        public double[] Quantiles()
        {
            var values = new double[2 * Cells];
            for (int i = 0, cell = 0; i < values.Length; i++)
            {
                var mass = (i + 0.5) / values.Length * _cumulative[Cells];
                while (_cumulative[cell + 1] < mass)
                    cell++;
                values[i] = _from + _step * (cell + (mass - _cumulative[cell]) / (_cumulative[cell + 1] - _cumulative[cell]));
            }

            return values;
        }
    }
}
