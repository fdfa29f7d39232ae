using OrbitGrid.Campaigns.Formulas;

namespace OrbitGrid.Campaigns.Observing;

/// <summary>
/// The runs of a case that a conditional statistic describes: those that meet a <c>given</c>, and that have the values
/// which a <c>where</c> gives to dispersed parameters. Selections with the same text are equal.
/// </summary>
/// <param name="Condition">Both parts as one formula.</param>
/// <param name="Given">The text of <c>given</c>; null if there is only a <c>where</c>.</param>
internal sealed record Selection(Formula Condition, string? Given)
{
    /// <summary>The dispersed parameters to which <c>where</c> gives a value.</summary>
    public IReadOnlyList<Contract.Parameter> Drawn { get; init; } = [];

    public string Text => Condition.Text;

    public bool Equals(Selection? other) => Text == other?.Text;

    public override int GetHashCode() => Text.GetHashCode(StringComparison.Ordinal);

    public override string ToString() => Text;
}
