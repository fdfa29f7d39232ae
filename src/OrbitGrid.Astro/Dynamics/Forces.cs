using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Dynamics;

/// <summary>Accelerations from the Sun and the Moon. All vectors are geocentric and inertial.</summary>
internal static class Forces
{
    /// <summary>At one astronomical unit, in N/m2.</summary>
    public const double SolarPressure = 4.57e-6;

    /// <summary>A body's pull on the spacecraft, less its pull on the Earth. Montenbruck and Gill (2000), eq. 3.37.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vec3<T> ThirdBody<T>(in Vec3<T> position, in Vec3<T> body, double gm) where T : unmanaged, ILanes<T>
    {
        var toBody = body - position;
        T d2 = toBody.Dot(toBody), b2 = body.Dot(body);
        return Vec3<T>.Fma(toBody, gm / (d2 * T.Sqrt(d2)), body * (-gm / (b2 * T.Sqrt(b2))));
    }

    /// <summary>The change in <see cref="ThirdBody"/> for a small displacement of the spacecraft, per unit of it (eq. 7.75).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vec3<T> ThirdBodyChange<T>(in Vec3<T> toBody, double gm, in Vec3<T> displacement) where T : unmanaged, ILanes<T>
    {
        var d2 = toBody.Dot(toBody);
        return Vec3<T>.Fma(toBody, toBody.Dot(displacement) * -3.0 / d2, displacement) * (-gm / (d2 * T.Sqrt(d2)));
    }

    /// <summary>Radiation pressure on a sphere, away from the Sun and dimmed by the Earth's shadow (eq. 3.75).</summary>
    /// <param name="areaPerMass">Reflectivity times area over mass, in m2/kg.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Vec3<T> RadiationPressure<T>(in Vec3<T> position, in Vec3<T> sun, T areaPerMass) where T : unmanaged, ILanes<T>
    {
        const double AtUnitDistance = SolarPressure * Ephemeris.AstronomicalUnit * Ephemeris.AstronomicalUnit;
        var strength = Shadow.Sunlight(position, sun) * areaPerMass * AtUnitDistance;
        var away = position - sun;
        var d2 = away.Dot(away);
        return away * (strength / (d2 * T.Sqrt(d2)));
    }
}
