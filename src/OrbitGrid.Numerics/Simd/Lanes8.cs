using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OrbitGrid.Numerics.Simd;

/// <summary>8 doubles in a 512-bit register.</summary>
internal readonly struct Lanes8 : ILanes<Lanes8>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector512<double> _v;

    [MethodImpl(Inline)] private Lanes8(Vector512<double> v) => _v = v;

    public static int Count => 8;

    public double this[int lane] { [MethodImpl(Inline)] get => _v[lane]; }

    [MethodImpl(Inline)] public static implicit operator Lanes8(double value) => new(Vector512.Create(value));
    [MethodImpl(Inline)] public static Lanes8 operator +(Lanes8 a, Lanes8 b) => new(a._v + b._v);
    [MethodImpl(Inline)] public static Lanes8 operator -(Lanes8 a, Lanes8 b) => new(a._v - b._v);
    [MethodImpl(Inline)] public static Lanes8 operator *(Lanes8 a, Lanes8 b) => new(a._v * b._v);
    [MethodImpl(Inline)] public static Lanes8 operator /(Lanes8 a, Lanes8 b) => new(a._v / b._v);
    [MethodImpl(Inline)] public static Lanes8 operator -(Lanes8 a) => new(-a._v);
    [MethodImpl(Inline)] public static Lanes8 operator &(Lanes8 a, Lanes8 b) => new(a._v & b._v);
    [MethodImpl(Inline)] public static Lanes8 operator |(Lanes8 a, Lanes8 b) => new(a._v | b._v);
    [MethodImpl(Inline)] public static Lanes8 operator ^(Lanes8 a, Lanes8 b) => new(a._v ^ b._v);
    [MethodImpl(Inline)] public static Lanes8 operator ~(Lanes8 a) => new(~a._v);
    [MethodImpl(Inline)] public static Lanes8 operator <(Lanes8 a, Lanes8 b) => new(Vector512.LessThan(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes8 operator >(Lanes8 a, Lanes8 b) => new(Vector512.GreaterThan(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes8 operator <=(Lanes8 a, Lanes8 b) => new(Vector512.LessThanOrEqual(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes8 operator >=(Lanes8 a, Lanes8 b) => new(Vector512.GreaterThanOrEqual(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes8 Equal(Lanes8 a, Lanes8 b) => new(Vector512.Equals(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes8 Fma(Lanes8 a, Lanes8 b, Lanes8 c) => new(Vector512.FusedMultiplyAdd(a._v, b._v, c._v));
    [MethodImpl(Inline)] public static Lanes8 Sqrt(Lanes8 a) => new(Vector512.Sqrt(a._v));
    [MethodImpl(Inline)] public static Lanes8 Abs(Lanes8 a) => new(Vector512.Abs(a._v));
    [MethodImpl(Inline)] public static Lanes8 Floor(Lanes8 a) => new(Vector512.Floor(a._v));
    [MethodImpl(Inline)]
    public static Lanes8 Select(Lanes8 mask, Lanes8 whenSet, Lanes8 whenClear) =>
        new(Vector512.ConditionalSelect(mask._v, whenSet._v, whenClear._v));
    [MethodImpl(Inline)] public static bool Any(Lanes8 mask) => mask._v.ExtractMostSignificantBits() != 0;
    [MethodImpl(Inline)] public static Lanes8 AddBits(Lanes8 a, Lanes8 b) => new((a._v.AsUInt64() + b._v.AsUInt64()).AsDouble());
    [MethodImpl(Inline)] public static Lanes8 ShiftBitsLeft(Lanes8 a, int count) => new((a._v.AsUInt64() << count).AsDouble());
    [MethodImpl(Inline)] public static Lanes8 ShiftBitsRight(Lanes8 a, int count) => new((a._v.AsUInt64() >> count).AsDouble());
}
