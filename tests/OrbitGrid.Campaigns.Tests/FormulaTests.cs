using System.Globalization;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Formulas;

namespace OrbitGrid.Campaigns.Tests;

public class FormulaTests
{
    private static readonly Dictionary<string, object> Values =
        new() { ["x"] = 3.0, ["y"] = -2.0, ["gap"] = null, ["yes"] = true, ["kind"] = "glr" };

    private static readonly Dictionary<string, Field> Fields = Values.ToDictionary(
        one => one.Key, one => new Field(one.Key, one.Value?.GetType() ?? typeof(double), new OutputAttribute(""), _ => one.Value));

    private static Formula Read(string text) => new("f", new FormulaParser(Fields, ["later"]).Read(text), new(text));

    private static double Value(string text)
    {
        var formula = Read(text);
        return formula.Compute([.. formula.Operands.Select(one => one.Of(one.Field.Get(0)))]);
    }

    [Theory]
    [InlineData("1 + 2 * 3", 7), InlineData("-x^2", -9), InlineData("2^3^2", 512), InlineData("2^-1", 0.5), InlineData("8 / 4 / 2", 1)]
    [InlineData("10 - x - y", 9), InlineData("X > 0 and not y > 0", 1), InlineData("yes or yes and false", 1),
        InlineData("1e3 + .5", 1000.5)]
    [InlineData("if(x < y, 1, 2) + yes", 3), InlineData("min(x, y, 0) * max(x, 4)", -8), InlineData("hypot(x, 4)", 5),
        InlineData("mod(y, x)", 1)]
    [InlineData("kind == 'glr'", 1), InlineData("\"glr\" != kind", 0), InlineData("round(2.5) + floor(-0.5) + sign(y)", 1),
        InlineData("y^x", -8)]
    [InlineData("x = 3", 1), InlineData("log(exp(1)) * degrees(pi)", 180)]
    public void Arithmetic_is_as_in_a_textbook(string text, double expected) => Assert.Equal(expected, Value(text), tolerance: 1e-12);

    [Theory]
    [InlineData("1 / 0", double.NaN), InlineData("1 / (1 / 0)", double.NaN), InlineData("sqrt(y)", double.NaN),
        InlineData("gap > 0", double.NaN)]
    [InlineData("gap^0", double.NaN), InlineData("max(gap, 1)", double.NaN), InlineData("exp(1000)", double.NaN),
        InlineData("not gap > 0", double.NaN)]
    [InlineData("gap > 0 and false", 0), InlineData("gap > 0 or yes", 1), InlineData("gap > 0 and yes", double.NaN),
        InlineData("if(gap > 0, 1, 2)", double.NaN)]
    [InlineData("if(yes, 1, 1 / 0)", 1), InlineData("coalesce(gap, null, x)", 3), InlineData("isnull(gap)", 1),
        InlineData("sign(gap)", double.NaN)]
    public void Null_and_division_by_zero_mean_what_the_docs_say(string text, double expected) => Assert.Equal(expected, Value(text));

    [Theory]
    [InlineData("x + kimd", 4, "Did you mean 'kind'"), InlineData("x +", 3, "A value is missing"),
        InlineData("2 * (x + 1", 4, "not closed")]
    [InlineData("x)", 1, "closes none"), InlineData("2 x", 2, "operator is missing"), InlineData("x ** 2", 2, "Write ^"),
        InlineData("x && y", 2, "Write and")]
    [InlineData("sqr(x)", 0, "Did you mean 'sqrt'"), InlineData("sqrt(x, y)", 0, "takes one value"),
        InlineData("1 < x < 2", 6, "do not chain")]
    [InlineData("x and yes", 0, "true or false is needed"), InlineData("kind + 1", 0, "is text"), InlineData("later", 0, "not defined yet")]
    [InlineData("x == null", 2, "isnull"), InlineData("1,5", 1, "1500.5"), InlineData("1e999", 0, "too large"),
        InlineData("System.IO.File", 6, "no meaning")]
    public void A_mistake_is_named_at_its_place(string text, int offset, string words)
    {
        var error = Assert.Throws<FormulaException>(() => Read(text));
        Assert.Equal(offset, error.Offset);
        Assert.Contains(words, error.Message);
    }

    [Fact]
    public void Length_and_depth_have_limits_and_all_within_them_is_computed()
    {
        Assert.Contains("nested more than", Assert.Throws<FormulaException>(() => Read(new string('(', 4000) + "1")).Message);
        Assert.Contains("nested more than", Assert.Throws<FormulaException>(() => Read(new string('-', 4000) + "1")).Message);
        Assert.Contains("the limit is", Assert.Throws<FormulaException>(() => Read(new string('1', 10_001))).Message);
        Assert.Equal(15_000, Value(string.Join('+', Enumerable.Repeat("x", 5000))));
    }

    [Fact]
    public void Any_text_gives_a_value_or_a_message_and_printed_trees_give_their_values()
    {
        string[] pieces =
            ["x", "gap", "yes", "kind", "'a'", "1", "(", ")", ",", "+", "-", "^", "/", "<", "==", "and", "not", "if", "min", "null", "."];
        var random = new Random(1);
        for (var trial = 0; trial < 20_000; trial++)
        {
            var text = string.Join(' ', random.GetItems(pieces, random.Next(9)));
            Assert.True(Record.Exception(() => Value(text)) is null or FormulaException, text);
        }

        for (var trial = 0; trial < 2000; trial++)
        {
            var (text, value, _) = Tree(4);
            Assert.Equal(value, Value(text));
        }

        // With only the brackets that precedence needs.
        (string Text, double Value, int Rank) Tree(int depth)
        {
            if (depth == 0 && random.Next(1, 99) / 8.0 is var number)
                return (number.ToString(CultureInfo.InvariantCulture), number, 2);
            var (sign, left, right) = ("+-*"[random.Next(3)], Tree(random.Next(depth)), Tree(depth - 1));
            var rank = sign == '*' ? 1 : 0;
            return ($"{(left.Rank < rank ? $"({left.Text})" : left.Text)}{sign}{(right.Rank <= rank ? $"({right.Text})" : right.Text)}",
                sign switch { '+' => left.Value + right.Value, '-' => left.Value - right.Value, _ => left.Value * right.Value }, rank);
        }
    }
}
