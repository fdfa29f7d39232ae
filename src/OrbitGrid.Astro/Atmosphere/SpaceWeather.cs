using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The solar flux and the geomagnetic index, for each UTC day of a span. It never changes, so threads may share it.</summary>
internal sealed class SpaceWeather
{
    /// <summary>The fluxes that are taken, in solar flux units. Those of the Sun without a burst have lain between 53 and 400.</summary>
    public const double LeastFlux = 50, GreatestFlux = 400;

    /// <summary>The end of the index's scale.</summary>
    public const double GreatestAp = 400;

    public const int MjdOf2000 = 51544;

    /// <summary>Days in the years 2 and 9998, which stand for the ends of time.</summary>
    public const int EarliestMjd = -678_000, LatestMjd = 2_973_000;

    private readonly int _firstMjd;
    private readonly SolarIndices[] _days;

    /// <param name="days">From the first day on. The last entry holds for any later day.</param>
    public SpaceWeather(string name, int firstMjd, int lastObservedMjd, int lastMjd, SolarIndices[] days)
    {
        _firstMjd = firstMjd;
        _days = days;
        Name = name;
        First = Midnight(firstMjd);
        LastObserved = Midnight(lastObservedMjd + 1);
        Last = Midnight(lastMjd + 1);
    }

    public string Name { get; }

    /// <summary>The start of the first usable day. That is a file's second, since it needs the flux of the day before.</summary>
    public Epoch First { get; }

    /// <summary>The end of the last observed day. Later indices are predictions.</summary>
    public Epoch LastObserved { get; }

    /// <summary>The end of the last day.</summary>
    public Epoch Last { get; }

    /// <summary>What the reader mended or supplied.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>The memory that it takes.</summary>
    public long Bytes => (long)_days.Length * Unsafe.SizeOf<SolarIndices>();

    /// <summary>The same indices at all times. The flux is also its own 81-day mean.</summary>
    public static SpaceWeather Constant(double f107, double ap)
    {
        if (f107 is not (>= LeastFlux and <= GreatestFlux))
            throw new ArgumentOutOfRangeException(nameof(f107), f107, $"The flux must be from {LeastFlux} to {GreatestFlux}.");
        if (ap is not (>= 0 and <= GreatestAp))
            throw new ArgumentOutOfRangeException(nameof(ap), ap, $"Ap must be from 0 to {GreatestAp}.");
        return new("constant indices", EarliestMjd, LatestMjd, LatestMjd, [new(f107, f107, ap)]);
    }

    public static Epoch Midnight(int mjd) => Epoch.FromMjd(mjd, 0, 0, TimeScale.Utc);

    public bool Covers(Epoch epoch) => epoch >= First && epoch <= Last;

    /// <summary>The indices of a UTC day, or of the nearest that is covered.</summary>
    public SolarIndices On(int mjd) => _days[Math.Clamp(mjd - _firstMjd, 0, _days.Length - 1)];
}
