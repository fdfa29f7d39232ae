using MathNet.Numerics.Distributions;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Testing;

/// <summary>How often one kind of interval held the truth. One that was withheld or marked as doubtful is counted apart.</summary>
internal sealed record Coverage(string Interval, string Output, int Trials, int Missed, int Flagged)
{
    /// <summary>The share of trials in which the output did not mislead.</summary>
    public double Share => 1 - (double)Missed / Trials;
}

/// <summary>Runs models with known answers through the real designs and statistics, over many seeds.</summary>
internal sealed class CoverageTrial(string sampling, int inputs, int replicates)
{
    private const double Z95 = 1.6448536269514722, Z99 = 2.3263478740408408;

    private readonly Dictionary<(string Interval, string Output), Coverage> _tally = [];

    private readonly Campaign _campaign = UnitCube.Cube(sampling, inputs, replicates) with { Sensitivity = true, Percentiles = [50, 95] };

    public IReadOnlyCollection<Coverage> Run(int seeds)
    {
        for (var seed = 0; seed < seeds; seed++)
            Try(new Design(_campaign with { Seed = seed }));
        return _tally.Values;
    }

    private static double[] Map(double[] values, Func<double, double> function) => Array.ConvertAll(values, value => function(value));

    private static double Phi(double z) => Normal.CDF(0, 1, z);

    private void Try(Design design)
    {
        var (u, z) = Draws(design, Design.A);
        var all = Array.ConvertAll(z, Sum);
        var lastTwo = Array.ConvertAll(z, run => (run[^1] + run[^2]) / Math.Sqrt(2));
        TryReal("normal, of all inputs", all, 0, Phi);
        TryReal("normal, of the last two", lastTwo, 0, Phi);
        TryReal("uniform, one input", Array.ConvertAll(u, run => run[0]), 0.5, value => value);
        TryReal("uniform, an interaction", Array.ConvertAll(u, run => (run[0] + run[^1]) % 1), 0.5, value => value);
        TryReal("log-normal", Map(all, Math.Exp), Math.Exp(0.5), value => Phi(Math.Log(value)));
        TryMean("mostly zero", Real(Map(all, value => value > Z99 ? 1 : 0)), 0.01);
        TryRate("1 %, of all inputs", Map(all, value => value > Z99 ? 1 : 0), 0.01);
        TryRate("10 %, both tails of the last two", Map(lastTwo, value => Math.Abs(value) > Z95 ? 1 : 0), 0.1);
        TryRate("50 %, an interaction", Array.ConvertAll(z, run => run[0] * run[^1] > 0 ? 1.0 : 0), 0.5);
        TryPaired("normal", 0, all, Array.ConvertAll(z, run => run[0] / 2), 0);
        TryPaired("rare booleans", 1, Map(all, value => value > Z95 ? 1 : 0), Map(lastTwo, value => value > Z99 ? 1 : 0), 0.04);
        TryIndices(design, z);
    }

    private (double[][] Uniforms, double[][] Normals) Draws(Design design, int variant)
    {
        var uniforms = new double[replicates][];
        for (var replicate = 0; replicate < replicates; replicate++)
            design.Fill(replicate, variant, uniforms[replicate] = new double[inputs]);
        return (uniforms, Array.ConvertAll(uniforms, run => Map(run, value => Normal.InvCDF(0, 1, value))));
    }

    private double Sum(double[] normals) => normals.Sum() / Math.Sqrt(inputs);

    private Evidence Real(double[] values) => new(_campaign.Study.Metrics[0], new Sample(values), replicates, _campaign);

    private void TryReal(string output, double[] values, double mean, Func<double, double> cdf)
    {
        var evidence = Real(values);
        TryMean(output, evidence, mean);
        var summary = MetricSummary.Of(0, evidence, 0, _campaign);
        foreach (var (percent, bounds) in _campaign.Percentiles.Zip(summary.Percentiles))
            Count($"percentile {percent}", output, new(0, Level(bounds.Low), Level(bounds.High)), percent / 100);
        foreach (var sides in Enum.GetValues<Sides>())
        {
            var (low, high) = evidence.OrderBounds(new(0.95, 0.95, sides), [])[0];
            var ends = Map([low, high], Level);
            var held = (sides == Sides.Lower ? 1 : ends[1]) - (sides == Sides.Upper ? 0 : ends[0]);
            Count("Wilks 95/95", output, new(0, double.NaN, held), 0.95);
        }

        double Level(double value) => double.IsNaN(value) ? value : cdf(value);
    }

    private void TryMean(string output, Evidence evidence, double truth)
    {
        Count(evidence.Metric.Name == "y_m" ? "mean" : "rate", output, evidence.Mean(), truth);
        var bounds = evidence.MeanOfAll(0.05);
        Count("upper bound of a requirement", output, bounds with { Low = double.NaN }, truth);
        Count("lower bound of a requirement", output, bounds with { High = double.NaN }, truth);
    }

    private void TryRate(string output, double[] events, double truth) =>
        TryMean(output, new Evidence(_campaign.Study.Metrics[1], new Sample(events), replicates, _campaign), truth);

    private void TryPaired(string output, int metric, double[] ours, double[] theirs, double truth) =>
        Count("paired difference", output, Difference.Of(0, 1, _campaign.Study.Metrics[metric], ours, theirs, replicates, _campaign)
            .Mean, truth);

    // The last input's share of a sum is 1 / inputs. For the sum's sign, Sheppard's formula gives (2 / pi) asin of a correlation.
    private void TryIndices(Design design, double[][] a)
    {
        var b = Draws(design, Design.B).Normals;
        double[][] mixed = [.. a.Zip(b, double[] (ours, theirs) => [.. ours[..^1], theirs[^1]])];
        var share = 1.0 / inputs;
        Try("normal", value => value, share, share);
        Try("uniform", Phi, 6 / Math.PI * Math.Asin(share / 2), 1 - 6 / Math.PI * Math.Asin((1 - share) / 2));
        Try("50 % boolean", value => value > 0 ? 1 : 0, 2 / Math.PI * Math.Asin(share), 1 - 2 / Math.PI * Math.Asin(1 - share));
        Try("5 % boolean", value => value > Z95 ? 1 : 0, TailCorrelation(share), 1 - TailCorrelation(1 - share));

        void Try(string output, Func<double, double> ofSum, double first, double total)
        {
            var found = SobolIndices.Of(Outputs(a), Outputs(b), Outputs(mixed), _campaign.Dependence);
            Count("first-order index", output, found.First, first);
            Count("total index", output, found.Total, total);

            double[] Outputs(double[][] runs) => Array.ConvertAll(runs, run => ofSum(Sum(run)));
        }
    }

    // Of two events z > Z95, whose normals have this correlation: the integral of their joint density over the correlation.
    private static double TailCorrelation(double correlation) =>
        MathNet.Numerics.Integrate.GaussLegendre(angle => Math.Exp(-Z95 * Z95 / (1 + Math.Sin(angle))), 0, Math.Asin(correlation), 16)
        / (Math.Tau * 0.05 * 0.95);

    private void Count(string interval, string output, Estimate bounds, double truth)
    {
        var isFlagged = bounds.IsDoubtful || (double.IsNaN(bounds.Low) && double.IsNaN(bounds.High));
        var isMissed = !isFlagged && (bounds.Low > truth || bounds.High < truth);
        var so = _tally.GetValueOrDefault((interval, output)) ?? new Coverage(interval, output, 0, 0, 0);
        _tally[(interval, output)] = new(interval, output, so.Trials + 1, so.Missed + (isMissed ? 1 : 0), so.Flagged + (isFlagged ? 1 : 0));
    }
}
