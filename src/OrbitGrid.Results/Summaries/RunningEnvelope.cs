using System.Runtime.InteropServices;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Results.Summaries;

/// <summary>The statistics of one series of one case at each time, gathered in one or more passes over the runs.</summary>
/// <remarks>An angle takes one pass more, which finds where it gathers at each time. It is then unwrapped as an output is.</remarks>
/// <param name="period">The full turn of an angle; otherwise zero.</param>
internal sealed class RunningEnvelope(double period, long firstStep)
{
    private readonly List<RunningSpread> _spreads = [];
    private List<Circle.Sums>? _directions = period > 0 ? [] : null;
    private List<Circle>? _circles;

    /// <summary>The first time, over the history's interval.</summary>
    public long FirstStep { get; private set; } = firstStep;

    public int Times => _spreads.Count;

    /// <summary>A few runs, to draw.</summary>
    public List<SampledSeries> FirstRuns { get; } = [];

    /// <summary>Adds times at either end. Only the first pass may do so.</summary>
    public void Extend(int before, int after)
    {
        _spreads.InsertRange(0, Enumerable.Range(0, before).Select(_ => new RunningSpread()));
        _spreads.AddRange(Enumerable.Range(0, after).Select(_ => new RunningSpread()));
        _directions?.InsertRange(0, Enumerable.Range(0, before).Select(_ => new Circle.Sums(period)));
        _directions?.AddRange(Enumerable.Range(0, after).Select(_ => new Circle.Sums(period)));
        FirstStep -= before;
    }

    /// <summary>Takes one run's values, which begin at this step.</summary>
    public void Add(long step, ReadOnlySpan<double> values)
    {
        var start = (int)(step - FirstStep);
        var spreads = CollectionsMarshal.AsSpan(_spreads)[start..];
        for (var i = 0; i < values.Length; i++)
        {
            if (_directions is not null)
                _directions[start + i].Add(values[i]);
            else
                spreads[i].Add(_circles?[start + i] is { Wraps: true } circle ? circle.Nearest(values[i]) : values[i]);
        }
    }

    /// <summary>False if the same runs must be given again.</summary>
    public bool EndPass()
    {
        if (_directions is not null)
        {
            _circles = _directions.ConvertAll(sums => sums.ToCircle());
            _directions = null;
            return false;
        }

        var isDone = true;
        foreach (var spread in _spreads)
            isDone &= spread.EndPass();
        return isDone;
    }

    /// <summary>One for each time. An angle that spreads round its circle has no mean.</summary>
    public IEnumerable<Spread> Results() => _spreads.Select((spread, i) =>
        _circles?[i].IsAllRound == true ? spread.Result with { Mean = double.NaN, Std = double.NaN } : spread.Result);
}
