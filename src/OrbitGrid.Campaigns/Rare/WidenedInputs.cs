using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Functions;
using OrbitGrid.Numerics.Random;

namespace OrbitGrid.Campaigns.Rare;

/// <summary>A run's random inputs under the tempered distribution p(x)^b, which is wider than their own for b below one.</summary>
/// <remarks>
/// A point has one coordinate for each input. For a continuous input it is a normal draw of variance 1 / b. For a
/// <c>choice</c> it is the index of a value, whose weight w becomes w^b, so that a weight of 1e-6 becomes 0.2 at b = 1/9.
/// The energy of a point is -ln p(x), up to a constant.
/// </remarks>
internal sealed class WidenedInputs
{
    /// <summary>A study's own draws are widened too if there are at most this many blocks of them.</summary>
    public const int MaxNoiseBlocks = 8;

    // No model is given a draw beyond this many sigmas. The probability beyond is 6e-16.
    private const double MaxDraw = 8;

    private readonly List<(int Slot, int Offset)> _addresses = [];
    private readonly List<double[]?> _weights = [];
    private readonly List<int> _slots = [];

    // The rows of a table of samples are equally likely and in no order, so the draws that pick one are not widened.
    private readonly HashSet<int> _rowDraws = [];

    /// <param name="pilot">The draws of one run, which show where the inputs lie in the index.</param>
    public WidenedInputs(Campaign campaign, DrawIndex index, Draws pilot)
    {
        // The slots' own order depends on the width of the lanes.
        var blocks = index.Blocks.Index().Where(one => !pilot[one.Index].IsEmpty)
            .OrderBy(one => (one.Item.Name, one.Item.Counter, one.Item.Subcounter, one.Item.IsUniform))
            .ToLookup(one => PullSums.IsOfDispersions(one.Item), one => one.Index);
        _slots.AddRange(blocks[true]);
        foreach (var (i, dispersion) in campaign.Dispersions.Index())
        {
            var isCorrelated = campaign.Correlations.Any(joint => joint.Parameters.Contains(dispersion.Parameter));
            var weights = dispersion.Distribution is Choice choice && !isCorrelated ? choice.Weights : null;
            _addresses.Add((_slots[i / Draws.Block], i % Draws.Block));
            if (dispersion.Distribution is Tabulated)
                _rowDraws.Add(i);
            _weights.Add(weights is null ? null : Normalised([.. weights]));
        }

        foreach (var slot in blocks[false].Count() <= MaxNoiseBlocks ? blocks[false] : [])
        {
            _slots.Add(slot);
            _addresses.AddRange(Enumerable.Range(0, Draws.Block).Select(offset => (slot, offset)));
            _weights.AddRange(new double[]?[Draws.Block]);
        }
    }

    public int Count => _addresses.Count;

    /// <summary>How many blocks of draws it sets.</summary>
    public int Blocks => _slots.Count;

    /// <summary>The b to start from. The steps back to b = 1 grow with the number of inputs, so many are widened less.</summary>
    public double WidestPower => Count <= 20 ? 1 / 9.0 : Count <= 60 ? 1 / 6.25 : 1 / 4.0;

    public bool IsChoice(int input) => _weights[input] is not null;

    /// <summary>A coordinate under the power b, from a standard normal draw.</summary>
    public double Draw(int input, double normal, double power)
    {
        if (_weights[input] is not { } weights)
            return _rowDraws.Contains(input) ? normal : normal / Math.Sqrt(power);
        var remaining = StandardNormal.Cdf(normal) * TemperedSum(weights, power);
        for (var value = 0; value < weights.Length; value++)
        {
            remaining -= Tempered(weights[value], power);
            if (remaining < 0)
                return value;
        }

        return Array.FindLastIndex(weights, weight => weight > 0);
    }

    public double Energy(double[] point)
    {
        var energy = 0.0;
        for (var i = 0; i < point.Length; i++)
        {
            if (_weights[i] is { } weights)
                energy -= Elementary.Log(weights[(int)point[i]]);
            else if (!_rowDraws.Contains(i))
                energy += point[i] * point[i] / 2;
        }

        return energy;
    }

    /// <summary>ln(Z(b) / Z(1)), where Z(b) is the integral of exp(-b energy).</summary>
    public double LogNormaliser(double power) =>
        _weights.Where((_, input) => !_rowDraws.Contains(input))
            .Sum(weights => weights is null ? -Elementary.Log(power) / 2 : Elementary.Log(TemperedSum(weights, power)));

    /// <summary>The standard normal draws that give a run this point.</summary>
    public Draws ToDraws(double[] point)
    {
        // A block that starts with zero counts as not drawn, so its spare places are filled, and no draw is zero.
        var draws = new Draws();
        foreach (var slot in _slots)
            draws.Room(slot).Fill(1);
        for (var i = 0; i < point.Length; i++)
        {
            var normal = _weights[i] is { } weights ? MiddleOf(weights, (int)point[i]) : Math.Clamp(point[i], -MaxDraw, MaxDraw);
            draws.Room(_addresses[i].Slot)[_addresses[i].Offset] = normal == 0 ? double.Epsilon : normal;
        }

        return draws;
    }

    private static double[] Normalised(double[] weights)
    {
        var total = weights.Sum();
        return Array.ConvertAll(weights, weight => weight / total);
    }

    private static double Tempered(double weight, double power) => weight > 0 ? Elementary.Pow(weight, power) : 0;

    private static double TemperedSum(double[] weights, double power) => weights.Sum(weight => Tempered(weight, power));

    // The smaller tail keeps the digits of a rare last value.
    private static double MiddleOf(double[] weights, int value)
    {
        var below = weights.Take(value).Sum() + weights[value] / 2;
        var above = weights.Skip(value + 1).Sum() + weights[value] / 2;
        return below <= above ? StandardNormal.Quantile(below) : -StandardNormal.Quantile(above);
    }
}
