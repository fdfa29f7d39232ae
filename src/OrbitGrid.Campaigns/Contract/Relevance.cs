using System.Reflection;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>When each of a study's parameters matters, and which switch it implies, from their declarations.</summary>
internal sealed class Relevance
{
    private readonly Dictionary<Parameter, Condition> _conditions = [];
    private readonly Dictionary<Parameter, SwitchTest> _implications = [];

    public Relevance(IReadOnlyList<Parameter> parameters, Type record)
    {
        var named = NamedConditions(record);
        foreach (var parameter in parameters)
        {
            try
            {
                if (parameter.When != "")
                    _conditions[parameter] = ConditionParser.Parse(parameter.When, parameters, named);
                if (parameter.Implies != "")
                    _implications[parameter] = Implication(parameter, ConditionParser.Parse(parameter.Implies, parameters, named));
            }
            catch (FormatException error)
            {
                Fault ??= $"The condition of '{parameter.Name}' cannot be read. {error.Message}";
            }
        }
    }

    /// <summary>The first mistake in the declarations, with its cure; null if there is none.</summary>
    public string? Fault { get; }

    public Condition Of(Parameter parameter) => _conditions.GetValueOrDefault(parameter, Condition.Always);

    /// <summary>The switch, with its one value, that a user means by giving this parameter; null if that is not plain.</summary>
    public SwitchTest? ImpliedBy(Parameter parameter) => _implications.GetValueOrDefault(parameter);

    // A record's definition replaces those of its base records and of its groups.
    private static Dictionary<string, string> NamedConditions(Type record)
    {
        List<Type> owners = [];
        for (var type = record; type is not null; type = type.BaseType)
            owners.Add(type);
        owners.AddRange(record.GetProperties()
            .Where(property => property.IsDefined(typeof(ParameterGroupAttribute))).Select(property => property.PropertyType));
        return owners.SelectMany(owner => owner.GetCustomAttributes<NamedConditionAttribute>(inherit: false))
            .DistinctBy(condition => condition.Name).ToDictionary(condition => condition.Name, condition => condition.Text);
    }

    private SwitchTest Implication(Parameter parameter, Condition implied) =>
        implied.Alternatives is [[{ IsNegated: false, Values: [{ } value] } test]]
            && Of(parameter).Tests.Any(needed => needed.Switch == test.Switch && needed.Accepts(value))
            ? test
            : throw new FormatException("Implies needs one 'switch = value' that its When asks for.");
}
