using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Tides;

/// <summary>The sum of an ocean tide model's waves, to one degree. No minor wave is inferred from them.</summary>
/// <remarks>
/// IERS Conventions (2010), eq. 6.15. The arguments take UT1 from the built-in Earth orientation: where that is a second off,
/// a semidiurnal wave is off by 1.4e-4 of its amplitude, far less than any model's error.
/// </remarks>
internal sealed class OceanTideTable(int degree, OceanWave[] waves) : TideTable(degree, budgetBytes: 8 << 20)
{
    public override long Bytes => base.Bytes + waves.Sum(wave => wave.Bytes);

    public override double[] At(Epoch epoch)
    {
        var arguments = DoodsonArguments.At(epoch, EopTable.BuiltIn.At(epoch).Ut1MinusTai);
        var sum = new double[Quantities];
        foreach (var (doodson, _, cosine, sine) in waves)
        {
            var (sin, cos) = Elementary.SinCos(arguments.Of(doodson));
            for (var i = 0; i < cosine.Length; i++)
                sum[i] += cosine[i] * cos + sine[i] * sin;
        }

        return sum;
    }
}
