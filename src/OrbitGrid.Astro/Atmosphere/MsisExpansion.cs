using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Simd;
using static OrbitGrid.Astro.Atmosphere.MsisTerms;

namespace OrbitGrid.Astro.Atmosphere;

/// <summary>
/// The variation G of each quantity of NRLMSISE-00 over the globe, as a sum of weights times angular functions. The weights hold for
/// a day, and the functions of a point serve every quantity.
/// </summary>
internal sealed class MsisExpansion<T> where T : unmanaged, ILanes<T>
{
    private const int Degrees = 8;

    private readonly AlignedArray<T> _weights = Lanes.Allocate<T>(MsisTables.SetCount * Count);
    private readonly AlignedArray<T> _functions = Lanes.Allocate<T>(Count);
    private readonly AlignedArray<T> _legendre = Lanes.Allocate<T>(Degrees);

    public void SetDay(int lane, in MsisDay day)
    {
        Span<double> row = stackalloc double[Count];
        var weights = _weights.Span;
        for (var set = 0; set < MsisTables.SetCount; set++)
        {
            MsisWeights.Fill((MsisSet)set, day, row);
            for (var term = 0; term < Count; term++)
                Lanes.Set(ref weights[set * Count + term], lane, row[term]);
        }
    }

    public void MoveTo(in MsisPoint<T> point)
    {
        var functions = _functions.Span;
        var sin = point.Latitude.Sin;
        var cos = point.Latitude.Cos;
        var p = Legendre(0, 1.0, sin);
        p.CopyTo(functions);
        for (var n = 1; n <= 5; n += 2)
        {
            Store(functions, Universal(n, 0), p[n], point.UniversalTime);
            Store(functions, Universal(n, 1), p[n] * sin, point.UniversalTime);
            Store(functions, Universal(n, 2), p[n] * sin * sin, point.UniversalTime);
        }

        p = Legendre(1, cos, sin);
        for (var n = 1; n <= 5; n++)
            Store(functions, Diurnal(n), p[n], point.SolarTime);
        for (var n = 1; n <= 6; n++)
            Store(functions, Longitude(n), p[n], point.Longitude);
        for (var n = 2; n <= 6; n += 2)
            Store(functions, SkewLongitude(n), p[n] * sin, point.Longitude);

        p = Legendre(2, cos * cos * 3.0, sin);
        var twice = point.SolarTime + point.SolarTime;
        var mixed = point.UniversalTime + point.Longitude + point.Longitude;
        for (var n = 2; n <= 5; n++)
            Store(functions, Semidiurnal(n), p[n], twice);
        for (var n = 3; n <= 7; n += 2)
            Store(functions, UniversalAndLongitude(n), p[n], mixed);

        p = Legendre(3, cos * cos * cos * 15.0, sin);
        var thrice = twice + point.SolarTime;
        for (var n = 3; n <= 6; n++)
            Store(functions, Terdiurnal(n), p[n], thrice);
    }

    /// <summary>G at the point of the last <see cref="MoveTo"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public T Variation(MsisSet set)
    {
        var weights = _weights.Span.Slice((int)set * Count, Count);
        var functions = _functions.Span[..Count];
        T a = default, b = default, c = default, d = default;
        for (var term = 0; term < Count - 3; term += 4)
        {
            a = T.Fma(weights[term], functions[term], a);
            b = T.Fma(weights[term + 1], functions[term + 1], b);
            c = T.Fma(weights[term + 2], functions[term + 2], c);
            d = T.Fma(weights[term + 3], functions[term + 3], d);
        }

        return a + b + (c + d);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Span<T> functions, int wave, T amplitude, in Phasor<T> angle)
    {
        functions[wave] = amplitude * angle.Cos;
        functions[wave + 1] = amplitude * angle.Sin;
    }

    /// <summary>One order m, by degree, from (n - m) P(n) = (2n - 1) x P(n - 1) - (n + m - 1) P(n - 2).</summary>
    private Span<T> Legendre(int m, T sectoral, T x)
    {
        var p = _legendre.Span;
        T before = default;
        var last = sectoral;
        p[m] = sectoral;
        for (var n = m + 1; n < Degrees; n++)
        {
            var scale = 1.0 / (n - m);
            var next = T.Fma(x * ((2 * n - 1) * scale), last, before * ((1 - n - m) * scale));
            before = last;
            last = next;
            p[n] = next;
        }

        return p;
    }
}
