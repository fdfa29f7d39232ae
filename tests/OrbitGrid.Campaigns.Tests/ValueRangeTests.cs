using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Formulas;

namespace OrbitGrid.Campaigns.Tests;

public class ValueRangeTests
{
    private static readonly Dictionary<string, Field> Fields =
        new[] { "a", "b" }.ToDictionary(name => name, name => new Field(name, typeof(double), new OutputAttribute(""), _ => null));

    [Fact]
    public void The_range_of_any_formula_holds_its_value_whatever_the_censored_operands_are()
    {
        var random = new Random(1);
        var narrowed = 0;
        for (var trial = 0; trial < 4000; trial++)
        {
            var text = Number(random, depth: 3);
            var formula = new FormulaParser(Fields, []).Read(text);
            double[] recorded = [.. formula.Operands.Select(_ => Math.Round(6 * random.NextDouble() - 3, random.Next(3)))];
            var sides = Array.ConvertAll(recorded, _ => random.Next(-1, 2));
            ValueRange[] ranges = [.. recorded.Zip(sides, (value, side) =>
                new ValueRange(side < 0 ? double.NegativeInfinity : value, side > 0 ? double.PositiveInfinity : value))];
            var range = formula.Term.Range(recorded, ranges);
            narrowed += sides.Any(side => side != 0) && !range.MayBeNull && double.IsFinite(range.Low) ? 1 : 0;
            foreach (var distance in new[] { 0, 0.3, 1, 2.5 })
            {
                var value = formula.Term.Compute([.. recorded.Zip(sides, (one, side) => one + side * distance * random.Next(2))]);
                var slack = 1e-9 * (1 + Math.Abs(value));
                var isHeld = double.IsNaN(value) ? range.IsNull || range.MayBeNull || HasOverflowed(range)
                    : range.Low <= value + slack && value - slack <= range.High;
                Assert.True(isHeld, $"{text} at {string.Join(", ", ranges)} is {value}, outside {range}");
            }
        }

        Assert.InRange(narrowed, 500, 4000);

        static bool HasOverflowed(ValueRange range) => double.IsInfinity(range.Low) || double.IsInfinity(range.High);
    }

    private static string Number(Random random, int depth)
    {
        if (depth == 0)
            return Pick("a", "b", "a", "2", "0", "0.5", "(-1)");
        return random.Next(6) switch
        {
            0 => $"{Pick([.. Functions.OfOne.Keys])}({Next()})",
            1 => $"{Pick([.. Functions.OfTwo.Keys, .. Functions.OfMany.Keys, "coalesce"])}({Next()}, {Next()})",
            2 => $"if({Pick(Test(), $"not {Test()}", $"{Test()} and {Test()}", $"{Test()} or isnull({Next()})")}, {Next()}, {Next()})",
            _ => $"({Next()} {Pick("+", "-", "*", "/", "^")} {Next()})",
        };

        string Pick(params string[] options) => options[random.Next(options.Length)];

        string Next() => Number(random, random.Next(depth));

        string Test() => $"{Next()} {Pick(Functions.Comparisons)} {Next()}";
    }
}
