namespace OrbitGrid.Numerics.Statistics;

/// <summary>
/// Values in a fixed order, read in chunks as often as needed, so that they need not fit in memory. NaN marks a missing one.
/// </summary>
internal sealed class Sample(IEnumerable<ReadOnlyMemory<double>> chunks)
{
    private const int SortLimit = 1 << 14;
    private const int RadixBits = 16;

    public Sample(double[] values) : this([values.AsMemory()])
    {
    }

    public IEnumerable<ReadOnlyMemory<double>> Chunks => chunks;

    /// <summary>The first values, missing ones included.</summary>
    public Sample Take(long length)
    {
        return new(Cut());

        IEnumerable<ReadOnlyMemory<double>> Cut()
        {
            using var next = chunks.GetEnumerator();
            for (var left = length; left > 0 && next.MoveNext(); left -= next.Current.Length)
                yield return next.Current[..(int)Math.Min(left, next.Current.Length)];
        }
    }

    /// <summary>A copy of the first values, filled up with NaN.</summary>
    public double[] ToArray(long length)
    {
        var values = new double[length];
        Array.Fill(values, double.NaN);
        var filled = 0;
        foreach (var chunk in Take(length).Chunks)
        {
            chunk.CopyTo(values.AsMemory(filled));
            filled += chunk.Length;
        }

        return values;
    }

    /// <summary>How many of the values meet a test.</summary>
    public long Count(Func<double, bool> test)
    {
        var count = 0L;
        foreach (var chunk in chunks)
        {
            foreach (var value in chunk.Span)
                count += test(value) ? 1 : 0;
        }

        return count;
    }

    /// <summary>A function of each value that is present.</summary>
    public Sample Select(Func<double, double> function) => new(chunks.Select(chunk =>
    {
        var mapped = chunk.ToArray();
        foreach (ref var value in mapped.AsSpan())
            value = double.IsNaN(value) ? value : function(value);
        return (ReadOnlyMemory<double>)mapped;
    }));

    /// <summary>The values of these ranks; NaN for one outside the sample.</summary>
    public double[] Ranked(long count, params long[] ranks)
    {
        var inside = ranks.Where(rank => rank >= 0 && rank < count).ToArray();
        var values = inside is [] ? [] : OrderStatistics(count, inside);
        return Array.ConvertAll(ranks, rank => Array.IndexOf(inside, rank) is >= 0 and var at ? values[at] : double.NaN);
    }

    /// <summary>By Welford's update, and its extension to the third moment.</summary>
    public Moments Moments()
    {
        long count = 0;
        double origin = 0, sum = 0, mean = 0, squares = 0, cubes = 0, min = double.PositiveInfinity, max = double.NegativeInfinity;
        foreach (var chunk in chunks)
        {
            foreach (var value in chunk.Span)
            {
                if (double.IsNaN(value))
                    continue;

                // Offsets from the first value keep the digits of a small scatter about a large mean.
                origin = count++ == 0 ? value : origin;
                var offset = value - origin;
                var before = mean;
                mean = (sum += offset) / count;
                var square = (offset - before) * (offset - mean);
                cubes += (mean - before) * (square * (count - 2) - 3 * squares);
                squares += square;
                min = value < min ? value : min;
                max = value > max ? value : max;
            }
        }

        if (count == 0)
            return new(0, double.NaN, double.NaN, double.NaN, double.NaN);

        // The mean is one division, so that a rate is exactly its count over the total.
        squares = Math.Abs(squares);
        return new(count, Math.Clamp((origin * count + sum) / count, min, max), Math.Sqrt(squares / (count - 1)), min, max)
        {
            Skewness = cubes / squares * Math.Sqrt(count / squares),
        };
    }

    /// <summary>Exact quantiles, linear between order statistics (Hyndman and Fan's type 7, as in NumPy and DuckDB).</summary>
    public double[] Quantiles(long count, params double[] probabilities)
    {
        var positions = probabilities.Select(p => p * (count - 1)).ToArray();
        var values = OrderStatistics(count, [.. positions.SelectMany(h => new[] { (long)Math.Floor(h), (long)Math.Ceiling(h) })]);
        return [.. positions.Select((h, i) => values[2 * i] + (h - Math.Floor(h)) * (values[2 * i + 1] - values[2 * i]))];
    }

    /// <summary>The values of these zero-based ranks, among the <paramref name="count"/> that are present.</summary>
    /// <remarks>
    /// A radix selection: each pass fixes 16 more bits of every wanted value, until few enough candidates are left to sort.
    /// </remarks>
    private double[] OrderStatistics(long count, long[] ranks)
    {
        var results = new double[ranks.Length];
        List<Bucket> open = [new(0, count, [.. ranks.Index()])];
        for (var known = 0; open.Count > 0; known += RadixBits)
        {
            var (buckets, mask) = (open.ToArray(), known == 0 ? 0 : ulong.MaxValue << (64 - known));
            var shift = 64 - RadixBits - known;
            foreach (var chunk in chunks)
            {
                foreach (var value in chunk.Span)
                {
                    var key = Key(value);
                    foreach (var bucket in buckets)
                    {
                        if ((key & mask) == bucket.Prefix && !double.IsNaN(value))
                            bucket.Add(value, (ushort)(key >> shift));
                    }
                }
            }

            open = [.. buckets.SelectMany(bucket => bucket.Resolve(shift, results))];
        }

        return results;
    }

    // Orders doubles as unsigned integers.
    private static ulong Key(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(value);
        return (ulong)(bits ^ ((bits >> 63) | long.MinValue));
    }

    private sealed class Bucket(ulong prefix, long size, (int Index, long Rank)[] wanted)
    {
        private readonly double[]? _values = size <= SortLimit ? new double[size] : null;
        private readonly int[]? _counts = size <= SortLimit ? null : new int[1 << RadixBits];
        private int _filled;
        private double _first;
        private bool _varies;

        public ulong Prefix => prefix;

        public void Add(double value, ushort digit)
        {
            if (_values is not null)
                _values[_filled] = value;
            else
                _counts![digit]++;
            _first = _filled++ == 0 ? value : _first;
            _varies |= value != _first;
        }

        /// <summary>Fills in the results that are now known, and returns the narrower buckets that hold the rest.</summary>
        public List<Bucket> Resolve(int shift, double[] results)
        {
            _values.AsSpan().Sort();
            List<(int Digit, int Index, long Rank)> narrowed = [];
            foreach (var (index, rank) in wanted)
            {
                if (_values is not null || !_varies)
                {
                    results[index] = _values?[rank] ?? _first;
                    continue;
                }

                var (digit, rest) = (0, rank);
                for (; rest >= _counts![digit]; digit++)
                    rest -= _counts[digit];
                if (shift > 0)
                    narrowed.Add((digit, index, rest));
                else
                    results[index] = FromKey(prefix | (uint)digit);
            }

            return [.. narrowed.GroupBy(n => n.Digit, n => (n.Index, n.Rank))
                .Select(g => new Bucket(prefix | ((ulong)g.Key << shift), _counts![g.Key], [.. g]))];
        }

        private static double FromKey(ulong key) => BitConverter.UInt64BitsToDouble(key >> 63 == 1 ? key ^ (1UL << 63) : ~key);
    }
}
