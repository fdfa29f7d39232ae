using MathNet.Numerics.Distributions;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Numerics.Random;
using OrbitGrid.Numerics.Statistics;

namespace OrbitGrid.Campaigns.Planning;

/// <summary>
/// The uniform numbers behind a replicate's dispersions. Stratified designs are dealt into independent groups in turn, so that the
/// scatter between groups gives an honest interval and a campaign can be extended.
/// </summary>
/// <remarks>
/// For sensitivity, each case has variants: sample A, sample B, A with each input in turn from B, and A with the study's own noise from B.
/// </remarks>
internal sealed class Design(Campaign campaign)
{
    public const int A = 0, B = 1;

    private const long OtherSeed = 0x5DEECE66D5DEECE6;

    private readonly ulong[] _names =
        [.. campaign.Dispersions.Select(dispersion => new RandomStream(0, 0, "disperse/" + dispersion.Parameter.Name).NameHash)];

    private readonly (int[] Inputs, double[][] Factor)[] _correlations = [.. campaign.Correlations.Select(correlation =>
        (correlation.Parameters.Select(p => campaign.Dispersions.Index().First(d => d.Item.Parameter == p).Index).ToArray(),
            correlation.Factor))];

    public IReadOnlyList<string> Variants { get; } = campaign.Sensitivity
        ? ["A", "B", .. campaign.Dispersions.Select(d => d.Parameter.Name), "noise"]
        : ["A"];

    /// <summary>The seed of the study's own random streams.</summary>
    public long Seed(int variant) =>
        variant == B || (variant > B && variant == Variants.Count - 1) ? campaign.Seed ^ OtherSeed : campaign.Seed;

    public void Fill(long replicate, int variant, Span<double> uniforms)
    {
        var (index, group) = Math.DivRem(replicate, Sample.Groups);
        for (var i = 0; i < _names.Length; i++)
        {
            var fromB = variant == B || variant == 2 + i;
            var seed = fromB ? campaign.Seed ^ OtherSeed : campaign.Seed;
            var key = campaign.Sampling == Sampling.Random
                ? 0
                : ScrambledSobol.Mix(ScrambledSobol.Mix(ScrambledSobol.Mix((ulong)seed) + (ulong)group) ^ _names[i]);
            uniforms[i] = campaign.Sampling switch
            {
                Sampling.Lhs => ScrambledSobol.Shuffled((uint)index, key),
                Sampling.Sobol => ScrambledSobol.Point((uint)index, fromB ? _names.Length + i : i, key),
                _ => new RandomStream(seed, replicate, _names[i]).Uniform(),
            };
        }

        foreach (var (inputs, factor) in _correlations)
        {
            var normals = new double[inputs.Length];
            for (var i = 0; i < inputs.Length; i++)
            {
                normals[i] = Normal.InvCDF(0, 1, uniforms[inputs[i]]);
                uniforms[inputs[i]] =
                    Math.Clamp(Normal.CDF(0, 1, factor[i].Zip(normals, (weight, z) => weight * z).Sum()), 1e-16, 1 - 1e-16);
            }
        }
    }
}
