using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using OrbitGrid.Numerics.Random;
using OrbitGrid.Numerics.Simd;

namespace OrbitGrid.Numerics.Tests;

public class RandomStreamTests
{
    [Fact]
    public void Threefry_matches_the_known_answer_of_Random123()
    {
        var block = new Lanes1[4];
        Threefry.Blocks<Lanes1>(default, default, default, block);
        Assert.Equal(
            new ulong[] { 0x09218EBDE6C85537, 0x55941F5266D86105, 0x4BD25E16282434DC, 0xEE29EC846BD2E40B },
            block.Select(word => BitConverter.DoubleToUInt64Bits(word[0])));
    }

    [Fact]
    public void Every_width_draws_the_scalar_numbers()
    {
        AssertSameDraws<Lanes2>();
        AssertSameDraws<Lanes4>();
        AssertSameDraws<Lanes8>();
    }

    [Fact]
    public void Normal_draws_pass_the_Kolmogorov_Smirnov_test()
    {
        var draws = new double[200_001];
        new RandomStream(1, 0, "noise").FillNormal(draws);
        Assert.All([0, 5, 38, 200_000], i => Assert.Equal(new RandomStream(1, 0, "noise").Normal(i), draws[i]));
        Array.Sort(draws);
        var distance = draws.Select((x, i) => Math.Abs(Normal.CDF(0, 1, x) - (i + 0.5) / draws.Length)).Max();
        Assert.InRange(distance * Math.Sqrt(draws.Length), 0, 1.63); // The 1 % point.
    }

    [Theory]
    [InlineData(2, 0, "noise")]
    [InlineData(1, 1, "noise")]
    [InlineData(1, 0, "noisf")]
    public void Streams_that_differ_in_one_key_are_uncorrelated(long seed, long replicate, string name)
    {
        double[] a = new double[40_000], b = new double[40_000];
        new RandomStream(1, 0, "noise").FillNormal(a);
        new RandomStream(seed, replicate, name).FillNormal(b);
        Assert.InRange(Correlation.Pearson(a, b), -0.015, 0.015); // Three sigma.
    }

    [Fact]
    public void Lane_functions_match_the_runtime()
    {
        var stream = new RandomStream(1, 0, "arguments");
        for (var i = 0; i < 20_000; i++)
        {
            var x = Math.Exp(stream.Normal(i) * (i % 2 == 0 ? 50 : 0.3));
            Assert.Equal(Math.Log(x), LaneMath.Log<Lanes4>(x)[3], 1e-15 * Math.Abs(Math.Log(x)));
            var turns = stream.Normal(i) * 3;
            LaneMath.SinCosTurns<Lanes4>(turns, out var sin, out var cos);
            Assert.Equal(double.SinPi(2 * turns), sin[0], 5e-16);
            Assert.Equal(double.CosPi(2 * turns), cos[0], 5e-16);
        }
    }

    private static void AssertSameDraws<T>() where T : unmanaged, ILanes<T>
    {
        var streams = Enumerable.Range(0, T.Count).Select(replicate => new RandomStream(-5, replicate, "noise")).ToArray();
        var four = new T[4];
        for (var index = 0; index < 400; index++)
        {
            new LaneStream<T>(streams).Normals(index / 4, [0], four);
            for (var lane = 0; lane < T.Count; lane++)
                Assert.Equal(streams[lane].Normal(index), four[index % 4][lane]);
        }
    }
}
