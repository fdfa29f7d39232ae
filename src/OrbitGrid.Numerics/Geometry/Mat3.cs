namespace OrbitGrid.Numerics.Geometry;

/// <summary>A 3x3 matrix, by rows.</summary>
internal readonly record struct Mat3(Vec3 X, Vec3 Y, Vec3 Z)
{
    public static Mat3 Identity => new(new(1, 0, 0), new(0, 1, 0), new(0, 0, 1));

    public double this[int row, int column] =>
        (row switch { 0 => X, 1 => Y, 2 => Z, _ => throw new ArgumentOutOfRangeException(nameof(row)) })[column];

    public static Vec3 operator *(Mat3 m, Vec3 v) => new(m.X.Dot(v), m.Y.Dot(v), m.Z.Dot(v));

    public static Mat3 operator *(Mat3 a, Mat3 b) => new(b.TransposeTimes(a.X), b.TransposeTimes(a.Y), b.TransposeTimes(a.Z));

    /// <summary>R1: turns the axes, not the vector, anticlockwise about x.</summary>
    public static Mat3 RotationX(double radians)
    {
        var (s, c) = Elementary.SinCos(radians);
        return new(new(1, 0, 0), new(0, c, s), new(0, -s, c));
    }

    /// <summary>R2: turns the axes, not the vector, anticlockwise about y.</summary>
    public static Mat3 RotationY(double radians)
    {
        var (s, c) = Elementary.SinCos(radians);
        return new(new(c, 0, -s), new(0, 1, 0), new(s, 0, c));
    }

    /// <summary>R3: turns the axes, not the vector, anticlockwise about z.</summary>
    public static Mat3 RotationZ(double radians)
    {
        var (s, c) = Elementary.SinCos(radians);
        return new(new(c, s, 0), new(-s, c, 0), new(0, 0, 1));
    }

    public Mat3 Transpose() => new(new(X.X, Y.X, Z.X), new(X.Y, Y.Y, Z.Y), new(X.Z, Y.Z, Z.Z));

    public Vec3 TransposeTimes(Vec3 v) => X * v.X + Y * v.Y + Z * v.Z;
}
