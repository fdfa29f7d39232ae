using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OrbitGrid.Numerics.Simd;

/// <summary>2 doubles in a 128-bit register.</summary>
internal readonly struct Lanes2 : ILanes<Lanes2>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector128<double> _v;

    [MethodImpl(Inline)] public Lanes2(double first, double second) => _v = Vector128.Create(first, second);

    [MethodImpl(Inline)] private Lanes2(Vector128<double> v) => _v = v;

    public static int Count => 2;

    public double this[int lane] { [MethodImpl(Inline)] get => _v[lane]; }

    [MethodImpl(Inline)] public static implicit operator Lanes2(double value) => new(Vector128.Create(value));
    [MethodImpl(Inline)] public static Lanes2 operator +(Lanes2 a, Lanes2 b) => new(a._v + b._v);
    [MethodImpl(Inline)] public static Lanes2 operator -(Lanes2 a, Lanes2 b) => new(a._v - b._v);
    [MethodImpl(Inline)] public static Lanes2 operator *(Lanes2 a, Lanes2 b) => new(a._v * b._v);
    [MethodImpl(Inline)] public static Lanes2 operator /(Lanes2 a, Lanes2 b) => new(a._v / b._v);
    [MethodImpl(Inline)] public static Lanes2 operator -(Lanes2 a) => new(-a._v);
    [MethodImpl(Inline)] public static Lanes2 operator &(Lanes2 a, Lanes2 b) => new(a._v & b._v);
    [MethodImpl(Inline)] public static Lanes2 operator |(Lanes2 a, Lanes2 b) => new(a._v | b._v);
    [MethodImpl(Inline)] public static Lanes2 operator ^(Lanes2 a, Lanes2 b) => new(a._v ^ b._v);
    [MethodImpl(Inline)] public static Lanes2 operator ~(Lanes2 a) => new(~a._v);
    [MethodImpl(Inline)] public static Lanes2 operator <(Lanes2 a, Lanes2 b) => new(Vector128.LessThan(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes2 operator >(Lanes2 a, Lanes2 b) => new(Vector128.GreaterThan(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes2 operator <=(Lanes2 a, Lanes2 b) => new(Vector128.LessThanOrEqual(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes2 operator >=(Lanes2 a, Lanes2 b) => new(Vector128.GreaterThanOrEqual(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes2 Equal(Lanes2 a, Lanes2 b) => new(Vector128.Equals(a._v, b._v));
    [MethodImpl(Inline)] public static Lanes2 Fma(Lanes2 a, Lanes2 b, Lanes2 c) => new(Vector128.FusedMultiplyAdd(a._v, b._v, c._v));
    [MethodImpl(Inline)] public static Lanes2 Sqrt(Lanes2 a) => new(Vector128.Sqrt(a._v));
    [MethodImpl(Inline)] public static Lanes2 Abs(Lanes2 a) => new(Vector128.Abs(a._v));
    [MethodImpl(Inline)] public static Lanes2 Floor(Lanes2 a) => new(Vector128.Floor(a._v));
    [MethodImpl(Inline)]
    public static Lanes2 Select(Lanes2 mask, Lanes2 whenSet, Lanes2 whenClear) =>
        new(Vector128.ConditionalSelect(mask._v, whenSet._v, whenClear._v));
    [MethodImpl(Inline)] public static bool Any(Lanes2 mask) => mask._v.ExtractMostSignificantBits() != 0;
    [MethodImpl(Inline)] public static Lanes2 AddBits(Lanes2 a, Lanes2 b) => new((a._v.AsUInt64() + b._v.AsUInt64()).AsDouble());
    [MethodImpl(Inline)] public static Lanes2 ShiftBitsLeft(Lanes2 a, int count) => new((a._v.AsUInt64() << count).AsDouble());
    [MethodImpl(Inline)] public static Lanes2 ShiftBitsRight(Lanes2 a, int count) => new((a._v.AsUInt64() >> count).AsDouble());
}
