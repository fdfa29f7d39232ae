namespace OrbitGrid.Campaigns.Contract;

/// <summary>A comparison of one parameter, the switch, with a list of values. Null is "unset".</summary>
internal sealed record SwitchTest(Parameter Switch, IReadOnlyList<object?> Values, bool IsNegated)
{
    public bool Accepts(object? value) => Values.Contains(value) != IsNegated;

    public override string ToString() => $"{Switch.Name} {(IsNegated ? "!=" : "=")} {string.Join('|', Values.Select(Switch.Label))}";
}

/// <summary>When a parameter matters: if all the tests of any one alternative pass.</summary>
/// <param name="Text">As it is shown to users; empty for <see cref="Always"/>.</param>
/// <param name="IsEither">Whether the text's outermost word is "or", so that it needs brackets inside an "and".</param>
internal sealed record Condition(IReadOnlyList<IReadOnlyList<SwitchTest>> Alternatives, string Text, bool IsEither = false)
{
    public static Condition Always { get; } = new([[]], "");

    public bool IsAlways => Text == "";

    public IEnumerable<SwitchTest> Tests => Alternatives.SelectMany(tests => tests).Distinct();

    private string Bracketed => IsEither ? $"({Text})" : Text;

    public static Condition Of(SwitchTest test) => new([[test]], test.ToString());

    public Condition And(Condition other)
    {
        if (IsAlways || other.IsAlways)
            return IsAlways ? other : this;
        var alternatives = from left in Alternatives
                           from right in other.Alternatives
                           select (IReadOnlyList<SwitchTest>)[.. left, .. right];
        return new([.. alternatives], $"{Bracketed} and {other.Bracketed}");
    }

    public Condition Or(Condition other) =>
        IsAlways || other.IsAlways ? Always : new([.. Alternatives, .. other.Alternatives], $"{Text} or {other.Text}", IsEither: true);

    public bool HoldsFor(object parameters) => Alternatives.Any(tests => tests.All(test => test.Accepts(test.Switch.Get(parameters))));
}
