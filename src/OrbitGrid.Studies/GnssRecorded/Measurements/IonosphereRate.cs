namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Takes the ionosphere's rate out of the range rates of one pass.</summary>
/// <remarks>
/// The ionosphere advances the carrier by as much as it delays the code, so a Doppler shift on one frequency measures
/// the range rate less dI/dt. On the ground a millimetre a second of that moves the position by about 7 m. The rate is
/// the slope of a straight line through the delays about each epoch, whether those are measured or modelled.
/// </remarks>
internal static class IonosphereRate
{
    private const int MinSamples = 4;

    // A larger change between two epochs is a fault of one code, and no line is fitted across it.
    private const double MaxJumpM = 10, MaxRateMS = 0.02;

    /// <summary>
    /// The pass's measurements with their range rates corrected, and the variance that this adds to each.
    /// </summary>
    /// <param name="times">In seconds, rising.</param>
    /// <param name="halfSpanS">The line is fitted over this long to each side.</param>
    public static Measurement[] Remove(Measurement[] pass, double[] times, double halfSpanS)
    {
        var corrected = pass.ToArray();
        var first = 0;
        for (var end = 1; end <= pass.Length; end++)
        {
            if (end < pass.Length && !IsJump(end))
                continue;
            RemoveFromArc(corrected.AsSpan(first..end), times[first..end], halfSpanS);
            first = end;
        }

        return corrected;

        bool IsJump(int index) => Math.Abs(pass[index].IonosphereM - pass[index - 1].IonosphereM)
            > MaxJumpM + MaxRateMS * (times[index] - times[index - 1]);
    }

    private static void RemoveFromArc(Span<Measurement> arc, double[] times, double halfSpanS)
    {
        var sums = new Sums[arc.Length + 1];
        for (var i = 0; i < arc.Length; i++)
            sums[i + 1] = sums[i].Plus(times[i] - times[0], arc[i].IonosphereM - arc[0].IonosphereM);

        var (from, to) = (0, 0);
        for (var i = 0; i < arc.Length; i++)
        {
            while (times[i] - times[from] > halfSpanS)
                from++;
            while (to < arc.Length && times[to] - times[i] <= halfSpanS)
                to++;
            var (slope, variance) = FitLine(sums[from], sums[to], to - from);
            arc[i] = arc[i] with { RangeRate = arc[i].RangeRate + slope, RateAllowance = variance };
        }
    }

    /// <summary>
    /// The slope, or NaN; and the variance of white noise whose mean over the samples is as uncertain.
    /// </summary>
    private static (double Slope, double Variance) FitLine(Sums before, Sums through, int count)
    {
        if (count < MinSamples)
            return (double.NaN, 0);
        var t = through.T - before.T;
        var y = through.Y - before.Y;
        var tt = through.TT - before.TT - t * t / count;
        var ty = through.TY - before.TY - t * y / count;
        var yy = through.YY - before.YY - y * y / count;
        var slope = ty / tt;
        var residualVariance = Math.Max(0, yy - slope * ty) / (count - 2);
        return (slope, count * residualVariance / tt);
    }

    /// <summary>Running sums of time and delay, and of their products.</summary>
    private readonly record struct Sums(double T, double Y, double TT, double TY, double YY)
    {
        public Sums Plus(double t, double y) => new(T + t, Y + y, TT + t * t, TY + t * y, YY + y * y);
    }
}
