using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Tests;

/// <summary>
/// Tries a study's declared conditions both ways. Each pair's change is repeated with each switch of its condition in every
/// other position, and must move an output where the condition holds. Where it does not, and in every setting that the pairs
/// visit, all idle parameters are changed at once, which must move no bit.
/// </summary>
/// <param name="study">The study.</param>
/// <param name="pairs">Records that differ in one parameter, and in their outputs.</param>
/// <param name="outputs">A record's outputs; null if the study refuses it or a run fails.</param>
internal sealed class ConditionTrial(Study study, (object Before, object After)[] pairs, Func<object, List<object>> outputs)
{
    // A longer list of choices is tried at those that the condition names, and at one other.
    private const int MostChoices = 7;

    private readonly HashSet<Parameter> _seenIdle = [];

    private readonly ILookup<Parameter, (object Before, object After)> _changes =
        pairs.ToLookup(pair => study.Parameters.Single(p => !Equals(p.Get(pair.Before), p.Get(pair.After))));

    private IEnumerable<Parameter> Conditional => study.Parameters.Where(p => !study.Relevance.Of(p).IsAlways && _changes.Contains(p));

    public IEnumerable<string> Faults()
    {
        var variants = Conditional.SelectMany(Variants).ToList();
        var lifeless = variants.Where(variant => Matters(variant.Parameter, variant.Before) && ChangesNothing(variant))
            .Select(variant => $"With {variant.Position}, {variant.Parameter.Name} is declared to matter and changes nothing.");

        var visited = pairs.SelectMany(pair => new[] { pair.Before, pair.After }).DistinctBy(Pattern);
        var switchedOff = variants.Where(variant => !Matters(variant.Parameter, variant.Before))
            .DistinctBy(variant => (variant.Position, Pattern(variant.Before))).Select(variant => variant.Before);
        var alive = visited.Union(switchedOff).Where(record => outputs(record) is not null).SelectMany(AllIdleAtOnce);

        List<string> faults = [.. lifeless, .. alive];
        return faults.Concat(Conditional.Except(_seenIdle).Select(p => $"{p.Name} was never tried where it is idle. Add such a pair."));
    }

    private string Pattern(object record) => string.Join(' ', Conditional.Select(p => Matters(p, record)));

    private IEnumerable<Variant> Variants(Parameter parameter) =>
        from pair in _changes[parameter].Take(1)
        from tests in study.Relevance.Of(parameter).Tests.GroupBy(test => test.Switch)
        from position in Positions(tests.Key, [.. tests.SelectMany(test => test.Values)])
        select new Variant(parameter, $"{tests.Key.Name} = {tests.Key.Label(position)}",
            With(pair.Before, tests.Key, position), With(pair.After, tests.Key, position));

    // A refusal is no silent loss.
    private bool ChangesNothing(Variant variant) =>
        outputs(variant.Before) is { } first && outputs(variant.After) is { } second && first.SequenceEqual(second);

    private IEnumerable<string> AllIdleAtOnce(object record)
    {
        var (changed, names) = ChangeIdle(record, next => Record.Exception(() => study.ValidateBoxed(next)) is null);

        // Changes that are each accepted may be refused together, as a degree is beyond a small field. That takes runs to find.
        if (outputs(changed) is null)
            (changed, names) = ChangeIdle(record, next => outputs(next) is not null);
        if (!outputs(changed).SequenceEqual(outputs(record)))
            yield return $"One of {string.Join(", ", names)} is declared idle and changes an output of {record}.";
    }

    private (object Changed, List<string> Names) ChangeIdle(object record, Func<object, bool> isAccepted)
    {
        var changed = record;
        List<string> names = [];
        foreach (var parameter in Conditional.Where(p => !Matters(p, record) && !Matters(p, changed)))
        {
            var (before, after) = _changes[parameter].First();
            var value = parameter.Get(Equals(parameter.Get(record), parameter.Get(after)) ? before : after);
            _seenIdle.Add(parameter);
            if (With(changed, parameter, value) is var next && isAccepted(next))
            {
                changed = next;
                names.Add(parameter.Name);
            }
        }

        return (changed, names);
    }

    private IEnumerable<object> Positions(Parameter @switch, List<object> named)
    {
        var others = @switch.Type.IsEnum ? Enum.GetValues(@switch.Type).Cast<object>()
            : _changes[@switch].Take(1).SelectMany(pair => new[] { @switch.Get(pair.Before), @switch.Get(pair.After) });
        return named.Union(others.Except(named).Take(@switch.Choices.Count > MostChoices ? 1 : MostChoices));
    }

    private bool Matters(Parameter parameter, object record) => study.Relevance.Of(parameter).HoldsFor(record);

    private object With(object record, Parameter changed, object value)
    {
        var copy = study.NewParameters();
        foreach (var parameter in study.Parameters)
            parameter.Set(copy, parameter == changed ? value : parameter.Get(record));
        return copy;
    }

    private sealed record Variant(Parameter Parameter, string Position, object Before, object After);
}
