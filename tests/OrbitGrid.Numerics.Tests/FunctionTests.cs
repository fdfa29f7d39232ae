using OrbitGrid.Numerics.Functions;

namespace OrbitGrid.Numerics.Tests;

public class FunctionTests
{
    private static readonly Dictionary<string, (Func<double, double, double> Ours, Func<double, double, double> Platform)> Functions = new()
    {
        ["Sin"] = Unary(Elementary.Sin, Math.Sin),
        ["Cos"] = Unary(Elementary.Cos, Math.Cos),
        ["Tan"] = Unary(Elementary.Tan, Math.Tan),
        ["Asin"] = Unary(Elementary.Asin, Math.Asin),
        ["Acos"] = Unary(Elementary.Acos, Math.Acos),
        ["Atan"] = Unary(Elementary.Atan, Math.Atan),
        ["Exp"] = Unary(Elementary.Exp, Math.Exp),
        ["Log"] = Unary(Elementary.Log, Math.Log),
        ["Log10"] = Unary(Elementary.Log10, Math.Log10),
        ["Atan2"] = (Elementary.Atan2, Math.Atan2),
        ["Pow"] = (Elementary.Pow, Math.Pow),
        ["Hypot"] = (Elementary.Hypot, null),
        ["SinPi"] = Unary(Elementary.SinPi),
        ["CosPi"] = Unary(Elementary.CosPi),
        ["LogOnePlus"] = Unary(Elementary.LogOnePlus),
        ["NormalCdf"] = Unary(StandardNormal.Cdf),
        ["NormalQuantile"] = Unary(StandardNormal.Quantile),
        ["LogFactorial"] = Unary(n => Factorial.Log((long)n)),
        ["StudentTail"] = ((freedom, t) => Student.Tail((long)freedom, t), null),
    };

    private static readonly double[] Special =
    [
        .. new[] { 0, double.Epsilon, 1e-310, 1e-200, 0.5, 1, 2, 3, 709.7, 710, 745, 746, 1e22, double.MaxValue, double.PositiveInfinity }
            .SelectMany(x => new[] { x, -x }),
        double.NaN,
    ];

    public static TheoryData<string> PlatformNames =>
        [.. Functions.Where(pair => pair.Value.Platform is not null).Select(pair => pair.Key)];

    // Student's tail is a sum of up to thousands of terms, and near 1 % a difference from one.
    [Theory]
    [InlineData("Sin Cos Tan SinPi CosPi Asin Acos Atan2 Exp Pow Log Log10 LogOnePlus", 1)]
    [InlineData("Hypot", 1.25)]
    [InlineData("NormalCdf NormalQuantile LogFactorial", 5)]
    [InlineData("StudentTail", 1000)]
    public void Values_are_within_so_many_last_places_of_mpmaths(string names, double limit)
    {
        var cases = File.ReadLines(Path.Combine(Repository.Root, "tests", "OrbitGrid.Numerics.Tests", "function-values.txt"))
            .Select(line => line.Split(' '))
            .ToLookup(words => words[0], words => Array.ConvertAll(words[1..], double.Parse));
        Assert.All(names.Split(' '), name =>
        {
            TestContext.Current.TestOutputHelper.WriteLine($"{name}: {cases[name].Max(Error):0.00}");
            Assert.All(cases[name], row => Assert.InRange(Error(row), 0, limit));

            double Error(double[] row) => Math.Abs((Functions[name].Ours(row[0], row[1]) - row[^2]) / LastPlace(row[^2]) - row[^1]);
        });
    }

    [Theory, MemberData(nameof(PlatformNames))]
    public void Seeded_arguments_agree_with_the_C_library(string name)
    {
        var random = new System.Random(1);
        for (var i = 0; i < 200_000; i++)
            AssertAgrees(name, Draw(i % 4), Draw(i / 4 % 4));

        double Draw(int kind) => kind switch
        {
            0 => 2 * random.NextDouble() - 1,
            1 => 1500 * random.NextDouble() - 750,
            2 => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-40, 40)),
            _ => BitConverter.Int64BitsToDouble(random.NextInt64(long.MinValue, long.MaxValue)),
        };
    }

    [Theory, MemberData(nameof(PlatformNames))]
    public void Zeros_infinities_and_extremes_agree_with_the_C_library(string name)
    {
        foreach (var x in Special)
            Array.ForEach(Special, y => AssertAgrees(name, x, y));
    }

    [Fact]
    public void Sine_and_cosine_together_are_the_same_bits_as_apart() =>
        Assert.All(Special.Concat(Enumerable.Range(-500, 1000).Select(i => i * 0.37)),
            x => Assert.Equal((Elementary.Sin(x), Elementary.Cos(x)), Elementary.SinCos(x)));

    [Fact]
    public void Results_that_a_double_can_hold_are_exact()
    {
        for (var n = 0; n <= 22; n++)
        {
            Assert.Equal(double.Parse($"1e{n}"), Elementary.Pow(10, n));
            Assert.Equal(n, Elementary.Log10(double.Parse($"1e{n}")));
            Assert.Equal(-n * n * n, Elementary.Pow(-n, 3));
            Assert.Equal((0, 0, 1 - n % 2 * 2), (Elementary.SinPi(n), Elementary.CosPi(n + 0.5), Elementary.CosPi(n)));
            Assert.Equal(5 * n, Elementary.Hypot(3 * n, -4 * n));
        }

        Assert.Equal(double.PositiveInfinity, Elementary.Hypot(double.NaN, double.NegativeInfinity));
        Assert.Equal(double.NaN, Elementary.Hypot(double.NaN, 1));
        Assert.Equal([0, 0.5, 1], new[] { double.NegativeInfinity, 0, double.PositiveInfinity }.Select(StandardNormal.Cdf));
        Assert.Equal([double.NegativeInfinity, 0, double.PositiveInfinity], new[] { 0, 0.5, 1 }.Select(StandardNormal.Quantile));
    }

    /// <summary>Whatever machine runs this must get the bits of the one that recorded it. It changes only with the functions.</summary>
    [Fact]
    public void Our_own_fingerprint_is_the_same_on_every_machine() => Assert.Equal("c65d03e8", Fingerprint.Own);

    private static (Func<double, double, double>, Func<double, double, double>) Unary(
        Func<double, double> ours, Func<double, double> platform = null) =>
        ((x, _) => ours(x), platform is null ? null : (x, _) => platform(x));

    private static double LastPlace(double x) =>
        Math.Abs(x) < 1 ? Math.BitIncrement(Math.Abs(x)) - Math.Abs(x) : Math.ScaleB(1, Math.ILogB(x) - 52);

    /// <summary>Two last places allow each side its own error.</summary>
    private static void AssertAgrees(string name, double x, double y)
    {
        var ours = Functions[name].Ours(x, y);
        var theirs = Functions[name].Platform(x, y);
        var agrees = double.IsNaN(theirs) ? double.IsNaN(ours)
            : double.IsNegative(ours) == double.IsNegative(theirs) && (ours == theirs || Math.Abs(ours - theirs) <= 2 * LastPlace(theirs));
        if (!agrees || (double.IsInfinity(theirs) && ours != theirs))
            Assert.Fail($"{name}({x}, {y}) is {ours}, not {theirs}.");
    }
}
