using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Observing;

/// <summary>Reads the keys <c>where</c> and <c>given</c>, which requirements, tables and plots share.</summary>
/// <param name="campaign">The campaign so far. Its dispersions and formulas must be complete.</param>
internal sealed class SelectionReader(Campaign campaign, ValueReader values)
{
    private readonly Dictionary<string, Field> _fields =
        campaign.Study.Parameters.Concat(campaign.Study.Outputs).Concat(campaign.Formulas).ToDictionary(field => field.Name);

    public IReadOnlyList<Setting> ReadWhere(MapNode owner) =>
        [.. (owner["where"]?.AsMap("where", "{fault: step}").Entries ?? []).Select(values.ReadSetting)];

    /// <summary>The runs that an entry selects; null if it takes all the runs of its cases.</summary>
    public Selection? Read(MapNode owner)
    {
        if (owner["given"] is { IsNull: true } empty)
            throw empty.At.Error("given is empty. Write a condition, such as given: x > 0, or remove it.");
        var given = owner["given"] is { } node ? FormulaReader.Condition(node, "given", _fields) : null;
        var drawn = ReadWhere(owner).Where(setting => campaign.IsDispersed(setting.Parameter)).ToList();
        if (drawn.Count == 0)
            return given is null ? null : new(given, given.Text);

        List<FormulaInput> operands = [.. given?.Operands ?? []];
        List<Term> tests = [.. drawn.Select(setting => HasValue(setting, operands))];
        List<string> texts = [.. drawn.Select(setting => $"{setting.Parameter.Name} = {setting.Parameter.Label(setting.Value)}")];
        if (given is not null)
        {
            tests.Add(given.Expression.Term);
            texts.Add($"({given.Text})");
        }

        var both = new Expression(string.Join(" and ", texts), tests.Aggregate(Term.And), operands)
        {
            ReadsCensored = given?.MayBeCensored == true,
            LongWayTest = given?.Expression.LongWayTest,
        };
        return new(Formula.Condition(both), given?.Text) { Drawn = drawn.ConvertAll(setting => setting.Parameter) };
    }

    /// <summary>A test that is never null: a parameter that is unset has just that value.</summary>
    private static Term HasValue(Setting setting, List<FormulaInput> operands)
    {
        var (parameter, value, _) = setting;
        var input = new FormulaInput(parameter, parameter.Kind == FieldKind.Text ? parameter.Format(value) : null);
        var operand = Term.Operand(default, operands.Count, isBoolean: false);
        operands.Add(input);
        if (value is null)
            return Term.TestNull(default, operand);
        var isEqual = Term.Apply(default, "==", operand, Term.Constant(default, input.Of(value)));
        return Term.Coalesce(default, isEqual, Term.Constant(default, 0, isBoolean: true));
    }
}
