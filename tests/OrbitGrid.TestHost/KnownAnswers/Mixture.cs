using MathNet.Numerics.Distributions;

namespace OrbitGrid.Testing.KnownAnswers;

internal enum Shape { Normal, Uniform, LogNormal }

/// <summary>
/// The exact distribution of scale x + offset, where x has a shape and lies above a cut, and the offset is discrete. It
/// uses another library's functions than the engine does.
/// </summary>
/// <param name="Scale">Zero leaves only the offsets.</param>
/// <param name="Offsets">Each with a weight; the weights need not sum to one.</param>
/// <param name="From">The quantile level of x above which it is taken.</param>
/// <param name="To">The quantile level of x below which it is taken.</param>
internal sealed record Mixture(Shape Shape, double Scale, IReadOnlyList<(double Value, double Weight)> Offsets, double From, double To)
{
    public const double LogSigma = 0.6;

    private double TotalWeight => Offsets.Sum(offset => offset.Weight);

    public double Mean => Scale * (PartialMean(To) - PartialMean(From)) / (To - From)
        + Offsets.Sum(offset => offset.Value * offset.Weight) / TotalWeight;

    /// <summary>A measure of its width that is never zero.</summary>
    public double Width => Math.Max(1e-3, (Exceeded(0.001) - Exceeded(0.999)) / 6);

    /// <summary>The value of x at a quantile level.</summary>
    public static double Quantile(Shape shape, double level) => shape switch
    {
        Shape.Normal => Normal.InvCDF(0, 1, level),
        Shape.Uniform => level,
        _ => Math.Exp(LogSigma * Normal.InvCDF(0, 1, level)),
    };

    public double ProbabilityAbove(double value) => Offsets.Sum(offset =>
    {
        var tail = Scale == 0 ? (offset.Value > value ? 1 : 0) : Tail((value - offset.Value) / Scale);
        return offset.Weight * (Math.Clamp(tail, 1 - To, 1 - From) - (1 - To)) / (To - From);
    }) / TotalWeight;

    /// <summary>The least value that is exceeded with at most this probability.</summary>
    public double Exceeded(double probability)
    {
        var (low, high) = (-1e4, 1e4);
        for (var i = 0; i < 80; i++)
        {
            var middle = (low + high) / 2;
            (low, high) = ProbabilityAbove(middle) > probability ? (middle, high) : (low, middle);
        }

        return high;
    }

    private double Tail(double x) => Shape switch
    {
        Shape.Normal => Normal.CDF(0, 1, -x),
        Shape.Uniform => Math.Clamp(1 - x, 0, 1),
        _ => x <= 0 ? 1 : Normal.CDF(0, 1, -Math.Log(x) / LogSigma),
    };

    // The integral of x over the quantile levels from zero to this one.
    private double PartialMean(double level) => Shape switch
    {
        Shape.Normal => -Normal.PDF(0, 1, Normal.InvCDF(0, 1, level)),
        Shape.Uniform => level * level / 2,
        _ => Math.Exp(LogSigma * LogSigma / 2) * Normal.CDF(0, 1, Normal.InvCDF(0, 1, level) - LogSigma),
    };
}
