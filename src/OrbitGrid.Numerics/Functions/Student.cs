namespace OrbitGrid.Numerics.Functions;

/// <summary>Student's t distribution, for whole degrees of freedom. The work grows with them.</summary>
internal static class Student
{
    /// <summary>The probability of a value above t, which is zero or more.</summary>
    /// <remarks>
    /// With tan a = t / sqrt(freedom), the probability within t of zero is a series in cos a that stops short of the power
    /// <paramref name="freedom"/>. Carried on for ever it would sum to one, so its later terms give a small tail without cancellation.
    /// </remarks>
    public static double Tail(long freedom, double t)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(freedom, 1);
        var cosSquared = freedom / (freedom + t * t);
        var sin = t / Math.Sqrt(freedom + t * t);
        var power = freedom % 2;
        var within = power == 0 ? 0 : Elementary.Atan2(t, Math.Sqrt(freedom)) * 2 / Math.PI;
        var term = power == 0 ? sin : sin * Math.Sqrt(cosSquared) * 2 / Math.PI;
        while (power < freedom)
            within += Next();
        if (within < 0.99)
            return (1 - within) / 2;
        var beyond = 0.0;
        while (term > 1e-17 * beyond && term > 1e-300)
            beyond += Next();
        return beyond / 2;

        double Next()
        {
            var current = term;
            term *= cosSquared * (power + 1) / (power + 2);
            power += 2;
            return current;
        }
    }
}
