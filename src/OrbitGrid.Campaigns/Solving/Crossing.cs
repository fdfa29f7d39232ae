using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Solving;

internal enum CrossingStatus
{
    Found,
    None,
    Several,
    Jump,

    /// <summary>The statistic rests on censored runs where it meets the target, so only the interval holds.</summary>
    Censored,
}

/// <summary>The statistic at one value of the parameter, with its 95 % interval.</summary>
/// <param name="Missing">Runs that failed or gave no value.</param>
internal sealed record CurvePoint(double X, Estimate Y, long Missing)
{
    /// <summary>Whether the statistic's estimate rests on censored runs.</summary>
    public bool IsCensored { get; init; }
}

/// <summary>Where a curve with error bands meets its target, and where to look next.</summary>
/// <remarks>
/// The interval holds every value at which the statistic's own interval holds the target. At the true crossing it does so in 95 % of
/// campaigns, whatever the curve's shape. Three brackets are narrowed: that of the crossing, and those of the interval's two ends.
/// </remarks>
internal sealed class Crossing
{
    private const double ShareOfRange = 1e-6, ShareOfInterval = 0.04, JumpShare = 0.01;

    private readonly SolveRule _rule;
    private readonly List<CurvePoint> _points;
    private readonly int _start;

    // Each bracket is named by its upper point. Zero, or the count of points, lies beyond the range.
    private readonly int _root, _low, _high;

    public Crossing(SolveRule rule, IEnumerable<CurvePoint> points)
    {
        _rule = rule;
        _points = [.. points.Where(point => double.IsFinite(point.Y.Value)).OrderBy(point => point.X)];
        var crossesOtherTurns = rule.Metric.Period > 0 && AngleCurve.Unwrap(_points, rule.Target, rule.Metric.Period) > 1;
        _start = _points.Select(Side).FirstOrDefault(side => side != 0);
        _root = _points.FindIndex(point => Side(point) != _start);
        if (_root < 0)
            return;

        var sure = _points.Select(SureSide).Where(side => side != 0).ToList();
        var isSeveral = sure.Zip(sure.Skip(1)).Count(pair => pair.First != pair.Second) > 1 || Side(_points[^1]) == _start;
        var isCensored = _points[_root].IsCensored || _points[Math.Max(0, _root - 1)].IsCensored;
        _low = _points.FindIndex(point => SureSide(point) != _start);
        _high = !isSeveral ? _points.FindLastIndex(point => SureSide(point) != -_start) + 1
            : _points.FindIndex(point => SureSide(point) == -_start) is >= 0 and var beyond ? beyond : _points.Count;
        _high = Math.Max(_high, _root);
        Status = isCensored ? CrossingStatus.Censored
            : isSeveral || crossesOtherTurns ? CrossingStatus.Several
            : Jumps ? CrossingStatus.Jump
            : CrossingStatus.Found;
    }

    public CrossingStatus Status { get; } = CrossingStatus.None;

    /// <summary>The first crossing. An end of its interval is NaN if it lies beyond the range.</summary>
    public Estimate Solution => _root < 0 ? new(double.NaN, double.NaN, double.NaN) : new(
        Status == CrossingStatus.Censored ? double.NaN
            : _root == 0 || IsWhole ? _points[_root].X
            : Math.Clamp(FromScale(Secant(_root, y => y.Value)), _points[_root - 1].X, _points[_root].X),
        _low > 0 ? _points[IsWhole ? _low : _low - 1].X : double.NaN,
        _high < _points.Count ? _points[_high].X : double.NaN);

    /// <summary>Whether the runs cannot tell the statistic from the target at some value.</summary>
    public bool ComesNear => _points.Exists(point => SureSide(point) == 0);

    private bool IsWhole => _rule.Parameter.Kind == FieldKind.Integer;

    private bool Jumps => !IsWhole && _root > 0 && _low == _high
        && Math.Abs(
            _points[_root].Y.Value - _points[_root - 1].Y.Value) > JumpShare * (_points.Max(p => p.Y.Value) - _points.Min(p => p.Y.Value));

    public static IEnumerable<double> Scan(SolveRule rule) => Enumerable.Range(0, rule.Points).Select(i => i / (rule.Points - 1.0))
        .Select(share => share == 1 ? rule.To : rule.IsLogarithmic ? rule.From * Elementary.Pow(rule.To / rule.From, share)
            : rule.From + (rule.To - rule.From) * share)
        .Select(x => rule.Parameter.Kind == FieldKind.Integer ? Math.Round(x) : x).Distinct();

    /// <summary>One value inside each bracket that is still too wide.</summary>
    public IEnumerable<double> Next(int round)
    {
        if (_root < 0)
            yield break;
        var interval = Scaled(_points[Math.Min(_high, _points.Count - 1)].X) - Scaled(_points[Math.Max(_low - 1, 0)].X);
        var finest = ShareOfRange * (Scaled(_rule.To) - Scaled(_rule.From));
        var tolerance = Math.Max(ShareOfInterval * interval, finest);
        (int Upper, Func<Estimate, double> Curve)[] brackets =
            [(_root, y => y.Value), (_low, y => _start < 0 ? y.High : y.Low), (_high, y => _start < 0 ? y.Low : y.High)];
        foreach (var (upper, curve) in brackets.DistinctBy(one => one.Upper).Where(one => one.Upper > 0 && one.Upper < _points.Count))
        {
            var from = Scaled(_points[upper - 1].X);
            var width = Scaled(_points[upper].X) - from;

            // The secant is pushed towards the far end, so that both ends close in. Every third step halves, for a curve of steps.
            var share = (Secant(upper, curve) - from) / width;
            share = round % 3 == 2 || !(share is > 0 and < 1) ? 0.5 : share + (share < 0.5 ? 0.03 : -0.03);
            var x = FromScale(from + share * width);
            if (IsWhole && _points[upper].X - _points[upper - 1].X > 1)
                yield return Math.Clamp(Math.Round(x), _points[upper - 1].X + 1, _points[upper].X - 1);
            else if (!IsWhole && width > (IsExact(upper) ? finest : tolerance))
                yield return x;
        }
    }

    private bool IsExact(int upper) =>
        _points[upper].Y.Low == _points[upper].Y.High && _points[upper - 1].Y.Low == _points[upper - 1].Y.High;

    private int Side(CurvePoint point) => Math.Sign(point.Y.Value - _rule.Target);

    private int SureSide(CurvePoint point) => point.Y.High < _rule.Target ? -1 : point.Y.Low > _rule.Target ? 1 : 0;

    private double Scaled(double x) => _rule.IsLogarithmic ? Elementary.Log(x) : x;

    private double FromScale(double scaled) => _rule.IsLogarithmic ? Elementary.Exp(scaled) : scaled;

    private double Secant(int upper, Func<Estimate, double> curve)
    {
        var (a, b) = (_points[upper - 1], _points[upper]);
        return Scaled(a.X) + (Scaled(b.X) - Scaled(a.X)) * (_rule.Target - curve(a.Y)) / (curve(b.Y) - curve(a.Y));
    }
}
