namespace OrbitGrid.Astro.Tides;

/// <summary>What one wave adds to the Stokes coefficients: the parts that go with the cosine and the sine of its argument.</summary>
/// <param name="Doodson">Its number without the point: M2 is 255_555.</param>
/// <param name="Cosine">In the order of <see cref="TideTable.QuantityOf"/>, as far as the wave's own degree.</param>
internal sealed record OceanWave(int Doodson, string Name, double[] Cosine, double[] Sine)
{
    public long Bytes => 2L * sizeof(double) * Cosine.Length;
}

/// <summary>A published model of the ocean tides' gravity. Safe to share between threads.</summary>
/// <param name="Degree">The highest that is kept of any wave, at least 2.</param>
internal sealed record OceanTideModel(string Name, int Degree, IReadOnlyList<OceanWave> Waves)
{
    /// <summary>How many coefficient lines the source has.</summary>
    public int Records { get; init; }

    /// <summary>What the user should know about the file.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public long Bytes => Waves.Sum(wave => wave.Bytes);

    /// <summary>The model to a degree and order, from 2 to its own, ready to evaluate.</summary>
    public OceanTideTable Truncated(int degree)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(degree, 2);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(degree, Degree);
        var count = TideTable.QuantityOf(degree + 1, 0);
        var waves = Waves.Select(wave => wave with { Cosine = [.. wave.Cosine.Take(count)], Sine = [.. wave.Sine.Take(count)] });
        return new(degree, [.. waves]);
    }
}
