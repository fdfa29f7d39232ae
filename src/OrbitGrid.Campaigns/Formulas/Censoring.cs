using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Campaigns.Formulas;

/// <summary>The conditions under which an output's recorded value is only a bound on its true value.</summary>
/// <param name="Right">When this holds, the true value is at least the recorded one. Null if that never happens.</param>
/// <param name="Left">When this holds, the true value is at most the recorded one. Null if that never happens.</param>
internal sealed record Censoring(Formula? Right, Formula? Left)
{
    public const string RightKey = "right_censored", LeftKey = "left_censored";

    public IEnumerable<Formula> Conditions => new[] { Right, Left }.OfType<Formula>();

    /// <summary>Reads the conditions that a study's outputs declare, once.</summary>
    /// <returns>The first mistake in them, with its cure; null if there is none.</returns>
    public static string? Resolve(Study study)
    {
        var fields = study.Parameters.Concat(study.Outputs).ToDictionary(field => field.Name);
        foreach (var output in study.Outputs)
        {
            try
            {
                Resolve(output, fields);
            }
            catch (FormulaException error)
            {
                return $"The condition under which '{output.Name}' is censored has a mistake: {error.Message}";
            }
        }

        return null;
    }

    /// <summary>Reads the conditions that one output declares, once. They may read the output itself.</summary>
    /// <exception cref="FormulaException">One has a mistake.</exception>
    public static void Resolve(Field output, IReadOnlyDictionary<string, Field> fields)
    {
        var (right, left) = (output.RightCensored, output.LeftCensored);
        if (right == "" && left == "")
            return;
        if (output.Kind is FieldKind.Boolean or FieldKind.Text || output.Period > 0)
            throw new FormulaException(0, "Only a number that is no angle can be censored. Remove the condition.");

        // One instance of a study serves all threads.
        lock (output)
            output.Censoring ??= new(Read(right), Read(left));

        Formula? Read(string text) => text == "" ? null : FormulaReader.Condition(text, fields);
    }
}
