using System.Runtime.CompilerServices;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Astro.Gravity;

/// <summary>A position r mirrored in the reference sphere, R r / |r|^2, in which a harmonic series is a polynomial times R / |r|.</summary>
internal readonly struct InvertedPoint<T> where T : unmanaged, ILanes<T>
{
    public readonly T X, Y, Z;

    /// <summary>R / |r|, and minus its square.</summary>
    public readonly T Rho, MinusRho2;

    /// <summary>(X + i Y) to the power of the number of chains.</summary>
    public readonly T StrideReal, StrideImaginary;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public InvertedPoint(in Vec3<T> position, double radius, int chains)
    {
        var inverse = radius / position.Dot(position);
        X = position.X * inverse;
        Y = position.Y * inverse;
        Z = position.Z * inverse;
        MinusRho2 = inverse * -radius;
        Rho = T.Sqrt(-MinusRho2);
        T real = X, imaginary = Y;
        for (var power = 1; power < chains; power *= 2)
            (real, imaginary) = ((real - imaginary) * (real + imaginary), (real + real) * imaginary);
        StrideReal = real;
        StrideImaginary = imaginary;
    }
}
