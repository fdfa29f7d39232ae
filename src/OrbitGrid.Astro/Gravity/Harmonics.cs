namespace OrbitGrid.Astro.Gravity;

/// <summary>The fully normalised coefficients of a series of solid spherical harmonics, on a sphere of unit radius.</summary>
internal sealed class Harmonics(int degree)
{
    private readonly (double C, double S)[] _values = new (double, double)[Index(degree + 1, 0)];

    public int Degree => degree;

    public ref (double C, double S) this[int n, int m] => ref _values[Index(n, m)];

    public static int Index(int n, int m) => n * (n + 1) / 2 + m;

    public Harmonics Truncate(int toDegree)
    {
        var copy = new Harmonics(toDegree);
        _values.AsSpan(0, copy._values.Length).CopyTo(copy._values);
        return copy;
    }

    /// <summary>The derivatives along x, y and z, each of which is again such a series, one degree higher.</summary>
    /// <remarks>Cunningham's relations (Montenbruck and Gill 2000, eq. 3.33), normalised.</remarks>
    public (Harmonics X, Harmonics Y, Harmonics Z) Differentiate()
    {
        Harmonics x = new(degree + 1), y = new(degree + 1), z = new(degree + 1);
        for (var n = 0; n <= degree; n++)
        {
            var ratio = (2.0 * n + 1) / (2 * n + 3);
            for (var m = 0; m <= n; m++)
            {
                var (c, s) = m == 0 ? (this[n, m].C, 0) : this[n, m];
                z.Add(n + 1, m, -Math.Sqrt(ratio * (n + m + 1) * (n - m + 1)), c, s);
                var up = Math.Sqrt(ratio * (n + m + 1) * (n + m + 2) * (m == 0 ? 2 : 1)) / 2;
                x.Add(n + 1, m + 1, up, -c, -s);
                y.Add(n + 1, m + 1, up, s, -c);
                if (m == 0)
                    continue;
                var down = Math.Sqrt(ratio * (n - m + 1) * (n - m + 2) * (m == 1 ? 2 : 1)) / 2;
                x.Add(n + 1, m - 1, down, c, s);
                y.Add(n + 1, m - 1, down, s, -c);
            }
        }

        return (x, y, z);
    }

    private void Add(int n, int m, double factor, double c, double s) =>
        this[n, m] = (this[n, m].C + factor * c, this[n, m].S + factor * s);
}
