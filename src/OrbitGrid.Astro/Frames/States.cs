using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Frames;

/// <summary>Position (m) and velocity (m/s) in the Geocentric Celestial Reference Frame.</summary>
internal readonly record struct GcrfState(Vec3 Position, Vec3 Velocity)
{
    public static GcrfState operator +(GcrfState a, GcrfState b) => new(a.Position + b.Position, a.Velocity + b.Velocity);

    public static GcrfState operator -(GcrfState a, GcrfState b) => new(a.Position - b.Position, a.Velocity - b.Velocity);

    /// <summary>One lane of an integrator's state.</summary>
    public static GcrfState Of<T>(ReadOnlySpan<T> state, int lane) where T : unmanaged, ILanes<T> =>
        new(Vec3<T>.Load(state, 0)[lane], Vec3<T>.Load(state, 3)[lane]);
}

/// <summary>Position (m) and velocity (m/s) in the International Terrestrial Reference Frame, which turns with the Earth.</summary>
internal readonly record struct ItrfState(Vec3 Position, Vec3 Velocity)
{
    public double LongitudeDeg => double.RadiansToDegrees(Elementary.Atan2(Position.Y, Position.X));

    public double GeocentricLatitudeDeg => double.RadiansToDegrees(Elementary.Atan2(Position.Z, Elementary.Hypot(Position.X, Position.Y)));
}

/// <summary>Position (m) and velocity (m/s) from the Moon's centre, along the GCRF's axes.</summary>
internal readonly record struct MoonState(Vec3 Position, Vec3 Velocity);

/// <summary>The difference of two states, or a state's derivative by something. It has the GCRF's axes and no centre.</summary>
internal readonly record struct StateChange(Vec3 Position, Vec3 Velocity);

/// <summary>A state along the GCRF's axes about a centre that a campaign chooses. It becomes geocentric only by conversion.</summary>
internal readonly record struct CentredState(Centre Centre, Vec3 Position, Vec3 Velocity)
{
    /// <summary>Its rows are the radial, along-track and cross-track directions.</summary>
    public Mat3 OrbitAxes
    {
        get
        {
            var normal = Position.Cross(Velocity).Unit;
            return new(Position.Unit, normal.Cross(Position.Unit), normal);
        }
    }

    public static implicit operator CentredState(GcrfState state) => new(Centre.Earth, state.Position, state.Velocity);

    public static CentredState operator +(CentredState state, StateChange change) =>
        new(state.Centre, state.Position + change.Position, state.Velocity + change.Velocity);

    public CentredState About(Centre centre, Ephemerides.Ephemeris ephemeris, Time.Epoch epoch)
    {
        if (centre == Centre)
            return this;
        var (position, velocity) = ephemeris.Moon(epoch);
        var sign = centre == Centre.Earth ? 1 : -1;
        return new(centre, Position + position * sign, Velocity + velocity * sign);
    }

    public GcrfState ToGcrf(Ephemerides.Ephemeris ephemeris, Time.Epoch epoch)
    {
        var geocentric = About(Centre.Earth, ephemeris, epoch);
        return new(geocentric.Position, geocentric.Velocity);
    }
}

/// <summary>A state at some seconds from an epoch.</summary>
internal readonly record struct Moment(double Time, GcrfState State);
