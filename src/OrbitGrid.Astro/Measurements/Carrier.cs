using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Measurements;

/// <summary>A frequency and its rate, from a time until the next ramp.</summary>
internal readonly record struct Ramp(Epoch Start, double Hertz, double Rate)
{
    public double At(Epoch time) => Hertz + Rate * (time - Start);
}

/// <summary>A transmitter's frequency over time. The first ramp also holds before its start.</summary>
/// <param name="ramps">In order of time.</param>
internal sealed class Carrier(Ramp[] ramps)
{
    private readonly Epoch[] _starts = Array.ConvertAll(ramps, ramp => ramp.Start);

    public Carrier(double hertz) : this([new(default, hertz, 0)]) => IsNominal = true;

    /// <summary>Whether it is one nominal frequency, and not a record of what was sent.</summary>
    public bool IsNominal { get; }

    public double At(Epoch time) => ramps[Holding(time)].At(time);

    public double Mean(Epoch from, Epoch to)
    {
        if (to <= from)
            return At(from);

        // Summed as departures from the first frequency, which keeps a microhertz at 8 GHz.
        var first = At(from);
        var cycles = 0.0;
        var start = from;
        for (var i = Holding(from); start < to; i++)
        {
            var end = i + 1 < ramps.Length && _starts[i + 1] < to ? _starts[i + 1] : to;
            cycles += (ramps[i].At(start) - first + ramps[i].Rate * (end - start) / 2) * (end - start);
            start = end;
        }

        return first + cycles / (to - from);
    }

    private int Holding(Epoch time) => Array.BinarySearch(_starts, time) is var found && found >= 0 ? found : Math.Max(0, ~found - 1);
}
