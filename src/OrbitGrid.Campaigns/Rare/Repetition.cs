using System.Text.Json;
using System.Text.Json.Serialization;
using OrbitGrid.Numerics;

namespace OrbitGrid.Campaigns.Rare;

internal enum Ending
{
    /// <summary>Enough of a level's runs had the event.</summary>
    Reached,

    /// <summary>The chance of a level fell below the floor.</summary>
    Floor,

    /// <summary>The best runs of a level all had one value, so there was nothing to climb.</summary>
    Stuck,
}

/// <summary>The chance of a score above this one.</summary>
internal readonly record struct Exceedance(double Score, double Chance);

/// <summary>
/// How a draw lies in the runs with the event: its mean, and its mean square less one, which are zero if it has no part in it.
/// </summary>
internal readonly record struct Pull(double Shift, double Excess)
{
    /// <summary>The fraction of those runs in which the draw is in its lower tail.</summary>
    public double Low { get; init; }

    /// <summary>The fraction of those runs in which the draw is in its upper tail.</summary>
    public double High { get; init; }
}

/// <summary>A run with the event.</summary>
/// <param name="Draws">From <see cref="DrawRecord"/>.</param>
internal sealed record Example(long Replicate, double Score, byte[] Draws);

/// <summary>One subset simulation or probe. Repetitions are independent, and each gives an estimate that is all but unbiased.</summary>
/// <param name="LastLevel">The chance of the last level's region, which holds the event.</param>
/// <param name="Events">Among the last level's runs.</param>
/// <param name="Valueless">Those of them that failed, have no value, or are censored short of a decision.</param>
/// <param name="Curve">By rising score.</param>
internal sealed record Repetition(
    double Probability, double LastLevel, int Levels, long Runs, int Events, int Valueless, Ending Ending, Exceedance[] Curve, Pull[] Pulls)
{
    private static readonly JsonSerializerOptions Json = new()
    {
        IncludeFields = true,
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    /// <summary>Whether a run had the limit itself, so that it matters whether that counts.</summary>
    public bool MeetsLimit { get; init; }

    public Example? Example { get; init; }

    /// <inheritdoc cref="PullSums.HasNoise"/>
    public bool HasNoise { get; init; }

    /// <summary>Whether the study's own draws are few enough for a probe to widen them.</summary>
    public bool HasFewNoiseDraws { get; init; }

    /// <summary>The events among the first level's runs, which are independent. Null if an earlier release made it.</summary>
    public int? FirstLevelEvents { get; init; }

    /// <summary>For a probe: whether it widened all the draws of its runs.</summary>
    public bool WidensAllDraws { get; init; }

    /// <summary>The part of <see cref="Probability"/> that is of runs which are known to have the event.</summary>
    [JsonIgnore]
    public double CertainProbability => Valueless == 0 ? Probability : Probability * (Events - Valueless) / Events;

    public static byte[] Encode<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Json);

    public static T Decode<T>(byte[] content) => JsonSerializer.Deserialize<T>(content, Json)!;

    /// <summary>The chance of a score above this, with its logarithm linear between the curve's points.</summary>
    public double ChanceAbove(double score)
    {
        var next = Array.FindIndex(Curve, point => point.Score > score);
        if (next <= 0)
            return next == 0 ? 1 : Curve is [.., var last] && (last.Score == score || Valueless > 0) ? last.Chance : 0;
        var (low, high) = (Curve[next - 1], Curve[next]);
        return high.Chance == 0
            ? low.Chance
            : low.Chance * Elementary.Pow(high.Chance / low.Chance, (score - low.Score) / (high.Score - low.Score));
    }
}
