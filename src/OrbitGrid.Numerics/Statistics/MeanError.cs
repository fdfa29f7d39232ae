using System.Numerics;
using System.Runtime.InteropServices;

namespace OrbitGrid.Numerics.Statistics;

/// <summary>How a design ties its runs together, and so which groups of them can be taken as independent.</summary>
internal enum Dependence
{
    None,

    /// <summary>Aligned blocks of a power of two are each stratified, and their errors tend to cancel.</summary>
    Blocks,

    /// <summary>Run i belongs to the independent design i modulo 16.</summary>
    Interleaved,
}

/// <summary>The standard error of a mean, from the scatter between groups of runs.</summary>
/// <remarks>
/// With e the sum of a group's departures from the mean of all n values, the variance is G / (G - 1) sum(e^2) / n^2, on G - 1 degrees
/// of freedom. For groups of one, this is Student's s^2 / n.
/// </remarks>
internal readonly record struct MeanError(double StandardError, long Groups)
{
    public const int InterleavedDesigns = 16;

    // With fewer, an error that all blocks of a Sobol sequence share would go unseen too often.
    private const int FewestBlocks = 32;

    public static MeanError Of(Sample sample, Moments moments, Dependence dependence) => dependence switch
    {
        Dependence.Blocks when moments.Count >= 8 => OfBlocks(sample, moments),
        Dependence.Interleaved when moments.Count > InterleavedDesigns =>
            OfGroups(sample, moments, index => index % InterleavedDesigns),
        _ => new(moments.Std / Math.Sqrt(moments.Count), moments.Count),
    };

    /// <summary>How many times the variance of this sample's mean exceeds that of independent runs; never less than one.</summary>
    public static double DesignEffect(Sample sample, Dependence dependence)
    {
        if (dependence == Dependence.None)
            return 1;
        var moments = sample.Moments();
        var ratio = Of(sample, moments, dependence).StandardError / moments.Std;
        return ratio * ratio * moments.Count is > 1 and var effect ? effect : 1;
    }

    /// <summary>Whether the mean itself is still so skewed that Student's interval covers less often than it says.</summary>
    /// <remarks>
    /// Cochran's rule asks for 25 g^2 values. This asks for more, because the samples whose intervals miss are those that hide their tail.
    /// Stratifying takes more from the variance than from the tail, so a sharpened mean needs up to four times as many again.
    /// </remarks>
    public static bool IsTooSkewed(Sample sample, Moments moments, Dependence dependence)
    {
        if (!(Math.Abs(moments.Skewness) > 1))
            return false;
        var ratio = moments.Std / Of(sample, moments, dependence).StandardError;
        var gain = Math.Clamp(ratio * ratio / moments.Count, 1, 4);
        return moments.Count < 40 * gain * moments.Skewness * moments.Skewness;
    }

    /// <summary>The error of a stratified design, allowing for a step in the output that no block has shown.</summary>
    /// <remarks>
    /// A step near the edge of a stratum leaves all blocks with the same sum, while the mean is off by up to the step over n.
    /// So the variance gains (range / n)^2, but never exceeds that of independent runs. An output that repeats an extreme
    /// value is known to have flat parts, and is allowed two such steps.
    /// </remarks>
    public MeanError AllowingForSteps(Sample sample, Moments moments)
    {
        var steps = sample.Count(value => value == moments.Min || value == moments.Max) > 2 ? 2 : 1;
        var hidden = steps * (moments.Max - moments.Min) / moments.Count;
        var ofIndependentRuns = moments.Std / Math.Sqrt(moments.Count);
        var widened = Math.Min(ofIndependentRuns, Math.Sqrt(StandardError * StandardError + hidden * hidden));
        return this with { StandardError = Math.Max(StandardError, widened) };
    }

    /// <summary>Student's interval about a value; NaN for fewer than two groups.</summary>
    public (double Low, double High) Around(double value, double tail = 0.025)
    {
        var halfWidth = Groups < 2 ? double.NaN : Intervals.StudentQuantile(Groups - 1, tail) * StandardError;
        return (value - halfWidth, value + halfWidth);
    }

    // Neighbours lie in opposite halves of every input, so a block holds at least such a pair.
    private static MeanError OfBlocks(Sample sample, Moments moments)
    {
        var shift = Math.Max(1, BitOperations.Log2((ulong)(moments.Count / FewestBlocks)));
        return OfGroups(sample, moments, index => index >> shift);
    }

    private static MeanError OfGroups(Sample sample, Moments moments, Func<long, long> groupOf)
    {
        Dictionary<long, double> excess = [];
        var index = 0L;
        foreach (var chunk in sample.Chunks)
        {
            foreach (var value in chunk.Span)
            {
                if (!double.IsNaN(value))
                    CollectionsMarshal.GetValueRefOrAddDefault(excess, groupOf(index), out _) += value - moments.Mean;
                index++;
            }
        }

        var squares = excess.Values.Sum(sum => sum * sum);
        return new(Math.Sqrt(squares * excess.Count / (excess.Count - 1)) / moments.Count, excess.Count);
    }
}
