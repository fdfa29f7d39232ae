using OrbitGrid.Astro.Measurements;

namespace OrbitGrid.Studies.OrbitFit;

/// <summary>Brings elevations and declinations within 90 degrees.</summary>
/// <remarks>
/// A mount that tracks through the zenith reports an elevation e above 90 degrees. That is the direction of elevation
/// 180 - e, at the opposite azimuth. A TDM may also write a negative angle as one from 270 to 360 degrees.
/// </remarks>
internal static class AngleFolding
{
    /// <param name="warn">Receives the line of each azimuth or right ascension that is left out.</param>
    public static List<Observation> Folded(List<Observation> all, Action<int, string> warn)
    {
        if (!all.Exists(one => IsSecond(one) && Math.Abs(one.Value) > Math.PI / 2))
            return all;
        var seconds = all.Where(IsSecond).GroupBy(Series)
            .ToDictionary(series => series.Key, series => series.OrderBy(one => one.Time).ToList());
        var byTime = Comparer<Observation>.Create((a, b) => (a.Time - b.Time).CompareTo(0));
        List<Observation> folded = [];
        foreach (var one in all)
        {
            if (IsSecond(one))
            {
                var angle = Math.IEEERemainder(one.Value, Math.Tau);
                folded.Add(one with { Value = IsPastPole(one) ? Math.CopySign(Math.PI, angle) - angle : angle });
            }
            else if (one.Observable is not DirectionAngle || !seconds.TryGetValue(Series(one), out var partners))
            {
                folded.Add(one);
            }
            else if (IsOpposite(partners, partners.BinarySearch(one, byTime)) is { } isOpposite)
            {
                folded.Add(isOpposite ? one with { Value = one.Value + Math.PI } : one);
            }
            else
            {
                warn(one.Line,
                    "this angle is left out, since no second angle tells whether the mount was past 90 degrees");
            }
        }

        return folded;
    }

    private static bool IsSecond(Observation one) => one.Observable is DirectionAngle { IsFirst: false };

    private static bool IsPastPole(Observation one) => Math.Abs(Math.IEEERemainder(one.Value, Math.Tau)) > Math.PI / 2;

    private static (string Station, bool IsHorizon) Series(Observation one) =>
        (one.Station, one.Observable is HorizonAngle);

    /// <summary>From the partner of the same time, or else from those on both sides; null if they disagree.</summary>
    /// <param name="found">The result of a binary search among the partners.</param>
    private static bool? IsOpposite(List<Observation> partners, int found)
    {
        if (found >= 0)
            return IsPastPole(partners[found]);
        var before = IsPastPole(partners[Math.Max(0, ~found - 1)]);
        return before == IsPastPole(partners[Math.Min(~found, partners.Count - 1)]) ? before : null;
    }
}
