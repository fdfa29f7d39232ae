using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Tests;

/// <summary>
/// Tries a study's declared conditions both ways. Each pair's change is repeated with each switch of its condition in every
/// other position, and must move an output exactly where the condition holds. Then, in every setting that the pairs visit, all
/// idle parameters are changed at once, which must move no bit.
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

    private IEnumerable<Parameter> Conditional => study.Parameters.Where(p => !study.Relevance.Of(p).IsAlways);

    public IEnumerable<string> Faults()
    {
        var settings = pairs.SelectMany(pair => new[] { pair.Before, pair.After })
            .DistinctBy(record => string.Join(' ', Conditional.Select(p => Matters(p, record))));
        List<string> faults = [.. Conditional.SelectMany(AroundItsPair), .. settings.SelectMany(AllIdleAtOnce)];
        return faults.Concat(Conditional.Except(_seenIdle).Select(p => $"{p.Name} was never tried where it is idle. Add such a pair."));
    }

    private IEnumerable<string> AroundItsPair(Parameter parameter)
    {
        var (before, after) = _changes[parameter].First();
        foreach (var tests in study.Relevance.Of(parameter).Tests.GroupBy(test => test.Switch))
        {
            foreach (var position in Positions(tests.Key, [.. tests.SelectMany(test => test.Values)]))
            {
                var (from, to) = (With(before, tests.Key, position), With(after, tests.Key, position));
                if (outputs(from) is not { } first)
                    continue;
                var matters = Matters(parameter, from);
                if (!matters)
                    _seenIdle.Add(parameter);

                // A refusal is no silent loss.
                if (outputs(to) is { } second && first.SequenceEqual(second) == matters)
                    yield return $"With {tests.Key.Name} = {tests.Key.Label(position)}, {parameter.Name} "
                        + (matters ? "is declared to matter and changes nothing." : "is declared idle and changes an output.");
            }
        }
    }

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
}
