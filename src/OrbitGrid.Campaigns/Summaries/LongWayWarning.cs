using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>The warning that a formula has taken an angle as a plain number across its seam. See <see cref="AngleRules"/>.</summary>
internal static class LongWayWarning
{
    /// <summary>The formulas that can do so, among an output and the conditions on it.</summary>
    public static IEnumerable<Formula> FormulasToCheck(Campaign campaign, Field metric)
    {
        var selections = campaign.Conditionals.Where(one => one.Metric == metric).Select(one => one.Selection)
            .Append(campaign.Solve?.Metric == metric ? campaign.Solve.Selection : null)
            .Append(campaign.Study.Metrics.Concat(campaign.Formulas).First() == metric ? campaign.HistorySelection : null);
        return selections.Select(selection => selection?.Condition).Prepend(metric as Formula).OfType<Formula>()
            .Where(formula => formula.Expression.LongWayTest is not null);
    }

    /// <summary>A condition that is true in the runs in which the formula does so.</summary>
    public static Formula TestOf(Formula formula) =>
        Formula.Condition(new(formula.Text, formula.Expression.LongWayTest!, formula.Operands));

    public static string TextOf(Formula formula) =>
        $"{(formula.IsOutput ? $"The formula {formula.Name}" : $"The condition '{formula.Text}'")} takes an angle as a plain number, "
        + "and in some runs that angle is stored almost a full turn from the value it is measured against, as 359 is from 0. "
        + "Write wrap(angle - reference) for the short way round, or recorded(angle) if the stored number is meant.";
}
