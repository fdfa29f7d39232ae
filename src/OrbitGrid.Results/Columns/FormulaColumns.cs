using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Results.Columns;

/// <summary>Computes a campaign's formulas from the stored columns of runs. A failed run has no values.</summary>
/// <remarks>A formula that can be censored is followed by a column NAME_censored, which says in which runs it is.</remarks>
internal sealed class FormulaColumns
{
    private readonly IReadOnlyList<Formula> _formulas;
    private readonly FormulaSheet _sheet;
    private readonly SheetLoader _loader;
    private readonly HashSet<string> _takenNames;

    public FormulaColumns(Plan plan)
    {
        _formulas = plan.Campaign.Formulas;
        _sheet = new(_formulas);
        _loader = new(plan, _sheet);
        _takenNames = [.. plan.Study.Parameters.Concat(plan.Study.Outputs).Concat(_formulas).Select(one => one.Name)];
    }

    /// <inheritdoc cref="SheetLoader.Needed"/>
    public IReadOnlyList<string> Needed => _loader.Needed;

    /// <summary>These columns, and then all the campaign's formulas.</summary>
    public static IReadOnlyList<Column> Added(Plan plan, IReadOnlyList<Column> columns) => plan.Campaign.Formulas.Count == 0
        ? columns
        : [.. columns, .. new FormulaColumns(plan).Of(columns.ToDictionary(column => column.Name))];

    /// <summary>A column for each formula in their order, and then the columns that mark censored runs.</summary>
    public List<Column> Of(IReadOnlyDictionary<string, Column> stored)
    {
        var rows = _loader.Open(stored);
        var cells = _formulas.Select(_sheet.CellOf).ToArray();
        var values = _formulas.Select(one => one.Kind == FieldKind.Boolean ? new bool?[rows] : (Array)new double?[rows]).ToArray();
        var censored = _formulas.Select(formula => formula.MayBeCensored ? new bool?[rows] : null).ToArray();
        var needsRanges = Array.Exists(censored, flags => flags is not null);
        for (var row = 0; row < rows; row++)
        {
            if (_loader.HasFailed(row))
                continue;
            _loader.Load(row);
            _sheet.Compute();
            if (needsRanges)
                _sheet.ComputeRanges(hasFailed: false);
            for (var i = 0; i < cells.Length; i++)
            {
                var value = _sheet.Value(cells[i]);
                if (double.IsNaN(value))
                    continue;
                censored[i]?[row] = !_sheet.Range(cells[i]).IsExact;
                if (values[i] is bool?[] flags)
                    flags[row] = value != 0;
                else
                    ((double?[])values[i])[row] = value;
            }
        }

        return
        [
            .. _formulas.Zip(values, (one, column) => new Column(one.Name, column) { Unit = one.Unit, Meaning = one.Text }),
            .. _formulas.Zip(censored).Where(pair => pair.Second is not null).Select(pair => Marks(pair.First, pair.Second!)),
        ];
    }

    private Column Marks(Formula formula, bool?[] flags)
    {
        var name = $"{formula.Name}_censored";
        while (_takenNames.Contains(name))
            name += "_";
        return new(name, flags) { Meaning = $"Whether {formula.Name} is only a bound on its true value" };
    }
}
