namespace OrbitGrid.Numerics.Geometry;

/// <summary>A value with its first two derivatives, which arithmetic carries along exactly.</summary>
internal readonly record struct Jet(double Value, double Rate = 0, double Acceleration = 0)
{
    public static implicit operator Jet(double constant) => new(constant);

    public static Jet operator +(Jet a, Jet b) => new(a.Value + b.Value, a.Rate + b.Rate, a.Acceleration + b.Acceleration);

    public static Jet operator -(Jet a, Jet b) => new(a.Value - b.Value, a.Rate - b.Rate, a.Acceleration - b.Acceleration);

    public static Jet operator *(double k, Jet a) => new(k * a.Value, k * a.Rate, k * a.Acceleration);

    public static Jet operator *(Jet a, Jet b) => new(
        a.Value * b.Value, a.Rate * b.Value + a.Value * b.Rate, a.Acceleration * b.Value + 2 * a.Rate * b.Rate + a.Value * b.Acceleration);

    public (Jet Sin, Jet Cos) SinCos()
    {
        var (sin, cos) = Elementary.SinCos(Value);
        return (new(sin, cos * Rate, cos * Acceleration - sin * Rate * Rate),
            new(cos, -sin * Rate, -sin * Acceleration - cos * Rate * Rate));
    }

    /// <summary>Turns the point (x, y) anticlockwise by this angle.</summary>
    public (Jet X, Jet Y) Turn(Jet x, Jet y)
    {
        var (sin, cos) = SinCos();
        return (x * cos - y * sin, x * sin + y * cos);
    }
}
