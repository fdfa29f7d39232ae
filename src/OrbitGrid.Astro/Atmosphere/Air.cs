using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>The density of the air along one flight per lane, by NRLMSISE-00 with anomalous oxygen. For one thread.</summary>
/// <remarks>
/// Height and latitude are geodetic. The solar time is the true one: twelve hours, plus the longitude east of the Sun. UTC stands for
/// universal time. The day of the year and the indices hold through each UTC day, so the density steps at midnight.
/// </remarks>
internal sealed class Air<T> where T : unmanaged, ILanes<T>
{
    /// <summary>In metres. Above this height the density is zero; below the ellipsoid it is that on the ellipsoid.</summary>
    public const double Ceiling = 5_000_000;

    private readonly Nrlmsise00<T> _model = new();
    private readonly SpaceWeather[] _weather = new SpaceWeather[T.Count];
    private readonly Epoch[] _epochs = new Epoch[T.Count];

    // The midnights around the day that the model holds for each lane, in seconds from its epoch. At first no time lies between.
    private T _dayStart, _dayEnd;

    /// <summary>Each span has one entry a lane. Spare lanes repeat the last.</summary>
    public Air(ReadOnlySpan<SpaceWeather> weather, ReadOnlySpan<Epoch> epochs)
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            _weather[lane] = weather[Math.Min(lane, weather.Length - 1)];
            _epochs[lane] = epochs[Math.Min(lane, epochs.Length - 1)];
        }
    }

    /// <summary>In kg/m3. Outside the weather's span, the indices of its nearest day hold.</summary>
    /// <param name="time">Seconds from each lane's epoch.</param>
    /// <param name="itrfPosition">In metres.</param>
    /// <param name="itrfSun">Of any length: only its longitude is used.</param>
    public T Density(T time, in Vec3<T> itrfPosition, in Vec3<T> itrfSun)
    {
        var height = Geodesy.Height(itrfPosition, out var latitude);
        var isAbove = height > Ceiling;
        if (!T.Any(~isAbove))
            return default;
        if (T.Any((time < _dayStart) | (time >= _dayEnd)))
            TurnDays(time);

        var heightKm = LaneMath.Max<T>(0.0, LaneMath.Min<T>(Ceiling, height)) * 1e-3;
        var longitude = Phasor<T>.Towards(itrfPosition.X, itrfPosition.Y);
        var solarTime = longitude + Phasor<T>.Towards(-itrfSun.X, itrfSun.Y);
        var universalTime = Phasor<T>.OfTurns((time - _dayStart) * (1.0 / Epoch.SecondsPerDay));
        return _model.Density(new(heightKm, latitude, longitude, solarTime, universalTime)) & ~isAbove;
    }

    private void TurnDays(T time)
    {
        for (var lane = 0; lane < T.Count; lane++)
        {
            if (time[lane] < _dayStart[lane] || time[lane] >= _dayEnd[lane])
                TurnDay(lane, time[lane]);
        }
    }

    private void TurnDay(int lane, double time)
    {
        // The same comparisons as in Density settle the day, so that it never depends on the calls that came before.
        var epoch = _epochs[lane];
        var days = Math.Floor((epoch - SpaceWeather.Midnight(SpaceWeather.MjdOf2000) + time) / Epoch.SecondsPerDay);
        var mjd = (int)Math.Clamp(SpaceWeather.MjdOf2000 + days, SpaceWeather.EarliestMjd, SpaceWeather.LatestMjd);
        if (time < SpaceWeather.Midnight(mjd) - epoch)
            mjd--;
        else if (time >= SpaceWeather.Midnight(mjd + 1) - epoch)
            mjd++;

        Lanes.Set(ref _dayStart, lane, SpaceWeather.Midnight(mjd) - epoch);
        Lanes.Set(ref _dayEnd, lane, SpaceWeather.Midnight(mjd + 1) - epoch);
        var date = new DateOnly(2000, 1, 1).AddDays(mjd - SpaceWeather.MjdOf2000);
        _model.SetDay(lane, new(date.DayOfYear, _weather[lane].On(mjd)));
    }
}
