using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Provenance;

/// <summary>Holds runs that were computed again to their stored rows, tables included.</summary>
internal sealed class RowComparison(PartReader reader)
{
    private readonly Dictionary<string, Shift> _shifts = [];
    private double _roundingShare;

    public int Runs { get; private set; }

    public bool IsIdentical => _shifts.Values.All(shift => shift.Most == 0 && shift.Change is null);

    /// <summary>Each column that differs by more than rounding, with how.</summary>
    public IReadOnlyList<(string Name, string How)> Moved =>
        [.. _shifts.Select(entry => (entry.Key, How: entry.Value.Describe(_roundingShare))).Where(entry => entry.How != "")];

    /// <summary>Columns that the stored rows do not have.</summary>
    public HashSet<string> Gained { get; } = [];

    /// <summary>Columns of another type than the stored ones, which no file could hold together.</summary>
    public HashSet<string> Retyped { get; } = [];

    /// <summary>False, with nothing compared, if the folder has no such row or only one of a mishap.</summary>
    public async Task<bool> AddAsync(long position, Func<Run> compute)
    {
        var plan = reader.Campaign.Plan;
        var stored = await reader.RowsOfAsync(position, table: null);
        if (stored is [] || Mishaps.Includes(stored.Single(column => column.Name == "error").Text(0) ?? ""))
            return false;
        var run = compute();
        if (Mishaps.Includes(run.Error ?? ""))
            return false;
        Runs++;
        _roundingShare = Math.Max(_roundingShare, plan.Study.RoundingShare(run.BoxedParameters));

        // A failure is the same one however it is worded.
        var row = EncodedPart.RunColumns(plan, [run]).Where(column => column.Name != "error");
        Compare("", [.. plan.VaryingParameters, .. plan.Study.Outputs], stored, row);
        foreach (var table in plan.Study.Tables.Where(table => !table.ReplayOnly))
        {
            var rows = await reader.RowsOfAsync(position, table.Name);
            var computed = EncodedPart.TableColumns(table, [run]);
            var (before, now) = (rows is [] ? 0 : rows[0].Values.Length, computed[0].Values.Length);

            // A part of format 1 without this table may have lost it, which is the audit's to find.
            if (reader.Parts.Any(part => part.IsFormat1 && part.RowOf(position) is not null && part.FileOf(table.Name) is null))
                continue;
            if (before == now)
                Compare(table.Name + ".", table.Fields, rows, before == 0 ? [] : computed);
            else if (reader.Parts.Any(part => part.FileOf(table.Name) is not null))
                _shifts[$"the table {table.Name}"] = new Shift(null) { Change = $"{before} rows became {now}" };
            else
                Gained.Add($"the table {table.Name}");
        }

        return true;
    }

    private void Compare(string prefix, IReadOnlyList<Field> fields, IReadOnlyList<Column> stored, IEnumerable<Column> computed)
    {
        foreach (var column in computed)
        {
            var name = prefix + column.Name;
            if (stored.FirstOrDefault(old => old.Name == column.Name) is not { } old)
            {
                Gained.Add(name);
                continue;
            }

            _shifts.TryAdd(name, new Shift(fields.FirstOrDefault(field => field.Name == column.Name)));
            if (old.Type != column.Type)
            {
                Retyped.Add(name);
                _shifts[name].Change = "its type changed";
                continue;
            }

            for (var row = 0; row < column.Values.Length; row++)
                _shifts[name].Add(old, column, row);
        }
    }

    private sealed class Shift(Field? output)
    {
        private double _size;

        public double Most { get; private set; }

        /// <summary>A difference that has no size.</summary>
        public string? Change { get; set; }

        public void Add(Column old, Column now, int row)
        {
            if (old.Values.GetValue(row) is (double or long) and var a && now.Values.GetValue(row) is (double or long) and var b)
            {
                var (before, after) = (Convert.ToDouble(a), Convert.ToDouble(b));
                _size = Math.Max(_size, Math.Max(Math.Abs(before), Math.Abs(after)));
                Most = Math.Max(Most, Math.Abs(output?.Period > 0 ? Math.IEEERemainder(after - before, output.Period) : after - before));
            }
            else if (old.Text(row) != now.Text(row))
            {
                Change ??= $"{Quoted(old.Text(row))} became {Quoted(now.Text(row))}";
            }
        }

        /// <summary>Empty if the values agree within this share of the column's size, plus what the output declares.</summary>
        public string Describe(double share) => Change
            ?? (Most > share * _size + (output?.Rounding ?? 0)
                ? $"by up to {SummaryTables.Figure(Most, Most)} {output?.Unit}".TrimEnd()
                : "");

        private static string Quoted(string? text) => text is null ? "null" : Campaigns.Input.Quote.Of(text);
    }
}
