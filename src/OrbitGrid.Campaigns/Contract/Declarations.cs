namespace OrbitGrid.Campaigns.Contract;

/// <summary>What a study's declarations must obey to become columns and conditions.</summary>
internal static class Declarations
{
    private static readonly string[] EngineColumns =
    [
        "run", "case", "replicate", "design", "status", "error",
        "metric", "count", "failed", "mean", "std", "min", "p05", "median", "p95", "p99", "max", "ci_low", "ci_high",
        "requirement", "verdict", "baseline_case", "difference", "input", "first_order", "total",
    ];

    /// <summary>The first fault, with its cure; null if there is none.</summary>
    public static string? Fault(Study study)
    {
        // Only a parameter can also stand in the summary's files.
        Field[] fields = [.. study.Parameters, .. study.Outputs];
        if (Array.Find(fields,
            field => field is Parameter ? EngineColumns.Contains(field.Name) : IsRunColumn(field.Name)) is { } reserved)
            return $"'{reserved.Name}' is a column of OrbitGrid's own. Choose another name.";
        if (fields.CountBy(field => field.Name).FirstOrDefault(name => name.Value > 1).Key is { } twice)
            return $"'{twice}' names both a parameter and an output. Rename one.";
        if (study.TimeSeries.CountBy(series => series.Name).FirstOrDefault(name => name.Value > 1 || !IsName(name.Key)).Key is { } series)
            return $"The series '{series}' needs a name of its own, in snake_case.";
        if (study.TimeSeries.Count > 0 && study.Tables.Any(table => table.Name == Series.TracksTable || table.Name == Series.Points.Name))
            return $"A study with series can have no table '{Series.TracksTable}' or '{Series.Points.Name}'. Choose another name.";
        if (study.Tables.FirstOrDefault(table => !IsName(table.Name) || table.Fields.Any(field => field.Name == "run")) is { } bad)
            return $"The table '{bad.Name}' needs a name in snake_case, and no column 'run'.";
        return fields.Concat(study.Tables.SelectMany(table => table.Fields)).FirstOrDefault(field => !HasColumnType(field)) is { } odd
            ? $"'{odd.Name}' is a {odd.Type.Name}. Use double, int, long, bool, string or an enum."
            : study.Relevance.Fault ?? Formulas.Censoring.Resolve(study);
    }

    public static bool IsRunColumn(string name) => EngineColumns.Take(6).Contains(name);

    public static bool IsName(string name) =>
        name is [>= 'a' and <= 'z', ..] and { Length: <= 60 } && name.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '_');

    // Any other number would silently become text.
    private static bool HasColumnType(Field field) =>
        field.Kind != FieldKind.Text || field.Type == typeof(string) || field.Type == typeof(DataFile) || field.Type.IsEnum
            || (!field.Type.IsPrimitive && field.Type != typeof(decimal)
                && field.Type.GetMethod(nameof(int.Parse), [typeof(string), typeof(IFormatProvider)]) is not null);
}
