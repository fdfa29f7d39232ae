namespace OrbitGrid.Campaigns.Contract;

/// <summary>A quantity over time. A campaign's <c>history</c> gives its percentiles at each time, and a replay shows one run's.</summary>
/// <param name="name">In snake_case, and best with its unit: <c>altitude_m</c>.</param>
/// <param name="help">One line that says what it is.</param>
public sealed class Series(string name, string help)
{
    /// <summary>The most times that a history keeps of one run.</summary>
    internal const int MostTimes = 5000;

    /// <summary>The stored table of each run's <see cref="SampledSeries"/>s.</summary>
    internal const string TracksTable = "histories";

    /// <summary>As it is to be printed.</summary>
    public string Unit { get; init; } = "";

    /// <summary>
    /// The full turn of a series that wraps round, such as 360 for a longitude in degrees. It is then interpolated the
    /// short way round, and its envelope is taken on the circle.
    /// </summary>
    public double Period { get; init; }

    internal static Table<SeriesPoint> Points { get; } = new("series", "Each series, as the run gave it") { ReplayOnly = true };

    internal string Name => name;

    internal string Help => help;

    /// <summary>The series whose median is drawn across this one's envelope, such as an error's standard deviation.</summary>
    internal Series? Against { get; init; }

    /// <summary>The number of the last multiple of the interval that a time has reached, whatever rounding did to it.</summary>
    internal static double StepAt(double timeS, double intervalS) => Math.Floor(timeS / intervalS + 1e-9);

    /// <summary>Why a history cannot keep so long a span; null if it can.</summary>
    internal static string? TooLong(double spanS, double intervalS) => StepAt(Math.Abs(spanS), intervalS) < MostTimes ? null
        : $"A history keeps at most {MostTimes:N0} times, and {Math.Abs(spanS):G6} s has more. "
            + $"Raise its interval_s above {Math.Abs(spanS) / MostTimes:G3}.";

    /// <summary>The values at the multiples of an interval, by straight lines between those given. Nothing is extrapolated.</summary>
    internal SampledSeries Resampled(ReadOnlySpan<double> times, ReadOnlySpan<double> values, double intervalS)
    {
        var first = -StepAt(-times[0], intervalS);
        var last = StepAt(times[^1], intervalS);
        if (TooLong(times[^1] - times[0], intervalS) is { } reason)
            throw new RunFailedException(reason);
        if (Math.Max(-first, last) > 1e15)
            throw new RunFailedException($"The times of {name} are too large for the history's interval_s. Count them from the start.");

        var samples = new double[(int)(last - first + 1)];
        var before = 0;
        for (var i = 0; i < samples.Length; i++)
        {
            var time = (first + i) * intervalS;
            while (before + 1 < times.Length && times[before + 1] <= time + 1e-9 * intervalS)
                before++;
            var isGiven = before + 1 == times.Length || time - times[before] <= 1e-9 * intervalS;
            samples[i] = values[before];
            if (isGiven)
                continue;
            var change = Numerics.Statistics.Circle.ShortestTurn(values[before + 1] - values[before], Period);
            samples[i] += change * ((time - times[before]) / (times[before + 1] - times[before]));
        }

        return new(this, (long)first, samples);
    }
}

/// <summary>One run's series at consecutive multiples of the history's interval. NaN is a time without a value.</summary>
/// <param name="FirstStep">The first time, in intervals.</param>
internal sealed record SampledSeries(Series Series, long FirstStep, double[] Values);

internal sealed record SeriesPoint(
    [property: Output("The series")] string Metric,
    [property: Output("Time", Unit = "s")] double TimeS,
    [property: Output("Its value, in its own unit")] double Value);
