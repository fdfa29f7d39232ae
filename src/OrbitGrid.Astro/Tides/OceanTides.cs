using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Tides;

/// <summary>The pull of the ocean tides, in lanes that each have their own epoch. For one thread.</summary>
/// <param name="gm">Of the static field, as is the radius.</param>
/// <param name="epochs">Time zero of each lane. Spare lanes repeat the last.</param>
internal sealed class OceanTides<T>(OceanTideTable table, double gm, double radius, ReadOnlySpan<Epoch> epochs)
    where T : unmanaged, ILanes<T>
{
    private readonly TidalField<T> _field = new(table.Degree, gm, radius);
    private readonly TideReader<T> _reader = new(table, epochs);

    /// <summary>In m/s2, at so many seconds from each lane's epoch.</summary>
    public Vec3<T> ItrfAcceleration(T time, in Vec3<T> itrfPosition)
    {
        _reader.Read(time, _field.Coefficients);
        return _field.Acceleration(itrfPosition);
    }

    /// <summary>The derivative of the acceleration with respect to position.</summary>
    public Mat3<T> ItrfGradient(T time, in Vec3<T> itrfPosition)
    {
        _reader.Read(time, _field.Coefficients);
        return _field.Gradient(itrfPosition);
    }
}
