using System.Runtime.CompilerServices;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Tides;

/// <summary>The pull of the solid Earth's tides and its pole tide, in lanes that each have their own epoch. For one thread.</summary>
/// <remarks>
/// IERS Conventions (2010), section 6.2. The Sun and the Moon, whose solid harmonics are V + iW, raise (eq. 6.6 and 6.7)
///   dC(n, m) - i dS(n, m) = k(n, m) / (2n + 1) * sum of GM(body) / GM * (V - iW)(n, m)     for n = 2 and 3
///   dC(4, m) - i dS(4, m) = k+(2, m) / 5 * sum of GM(body) / GM * (V - iW)(2, m)
/// <see cref="SolidTideCorrections"/> adds what depends on the time alone. Whatever part of the permanent tide the field already
/// holds is taken off C20 (eq. 6.13); a field of unknown system counts as tide-free.
/// </remarks>
internal sealed class SolidTides<T> where T : unmanaged, ILanes<T>
{
    // Table 6.3, for an anelastic Earth.
    private const double K20 = 0.30190;

    // Eq. 6.14: A0 H0, the permanent tide's own potential as a C20.
    private const double PermanentTide = 4.4228e-8 * -0.31460;

    private readonly (int Source, int Target, double Real, double Imaginary)[] _responses =
    [
        Response(2, 0, K20), Response(2, 1, 0.29830, -0.00144), Response(2, 2, 0.30102, -0.00130),
        Response(3, 0, 0.093), Response(3, 1, 0.093), Response(3, 2, 0.093), Response(3, 3, 0.094),
        DegreeFourResponse(0, -0.00089), DegreeFourResponse(1, -0.00080), DegreeFourResponse(2, -0.00057),
    ];

    private readonly TidalField<T> _field;
    private readonly SolidHarmonics<T> _harmonics;
    private readonly TideReader<T> _corrections;
    private readonly double _gm, _alreadyInC20;

    /// <param name="epochs">Time zero of each lane. Spare lanes repeat the last.</param>
    public SolidTides(GravityField field, EopTable eop, ReadOnlySpan<Epoch> epochs)
    {
        if (!field.IsEarths)
            throw new ArgumentException($"The solid tides are the Earth's, and {field.Name} is not a field of the Earth.", nameof(field));
        _field = new(degree: 4, field.Gm, field.Radius);
        _harmonics = new(degree: 3, field.Radius);
        _corrections = new(SolidTideCorrections.Of(eop), epochs);
        _gm = field.Gm;
        _alreadyInC20 = field.TideSystem switch
        {
            TideSystem.ZeroTide => K20 * PermanentTide,
            TideSystem.MeanTide => (1 + K20) * PermanentTide,
            _ => 0,
        };
    }

    /// <summary>In m/s2, at so many seconds from each lane's epoch.</summary>
    public Vec3<T> ItrfAcceleration(T time, in Vec3<T> itrfPosition, in Vec3<T> itrfSun, in Vec3<T> itrfMoon)
    {
        Deform(time, itrfSun, itrfMoon);
        return _field.Acceleration(itrfPosition);
    }

    /// <summary>The derivative of the acceleration with respect to position.</summary>
    public Mat3<T> ItrfGradient(T time, in Vec3<T> itrfPosition, in Vec3<T> itrfSun, in Vec3<T> itrfMoon)
    {
        Deform(time, itrfSun, itrfMoon);
        return _field.Gradient(itrfPosition);
    }

    private static (int, int, double, double) Response(int n, int m, double real, double imaginary = 0) =>
        (Harmonics.Index(n, m), TideTable.QuantityOf(n, m), real / (2 * n + 1), imaginary / (2 * n + 1));

    private static (int, int, double, double) DegreeFourResponse(int m, double love) =>
        (Harmonics.Index(2, m), TideTable.QuantityOf(4, m), love / 5, 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deform(T time, in Vec3<T> itrfSun, in Vec3<T> itrfMoon)
    {
        var coefficients = _field.Coefficients;
        coefficients.Clear();
        _corrections.Read(time, coefficients);
        coefficients[TideTable.QuantityOf(2, 0)] -= _alreadyInC20;
        Raise(itrfSun, Ephemeris.SunGm / _gm, coefficients);
        Raise(itrfMoon, Ephemeris.MoonGm / _gm, coefficients);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Raise(in Vec3<T> body, double massRatio, Span<T> coefficients)
    {
        var harmonics = _harmonics.At(body, degree: 3);
        foreach (var (source, target, real, imaginary) in _responses)
        {
            var v = harmonics[source].V * massRatio;
            var w = harmonics[source].W * massRatio;
            coefficients[target] += T.Fma(v, real, w * imaginary);
            coefficients[target + 1] += T.Fma(w, real, v * -imaginary);
        }
    }
}
