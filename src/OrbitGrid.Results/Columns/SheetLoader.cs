using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Results.Columns;

/// <summary>Gives a <see cref="FormulaSheet"/> its inputs from the stored columns of runs, one row at a time.</summary>
internal sealed class SheetLoader
{
    private const string Status = "status";

    private readonly FormulaSheet _sheet;

    // Parameters that do not vary have no column.
    private readonly double?[] _constants;

    private double[]?[] _columns = [];
    private string?[] _statuses = [];

    public SheetLoader(Plan plan, FormulaSheet sheet)
    {
        _sheet = sheet;
        var nominal = plan.Nominal(0);
        _constants = Array.ConvertAll(sheet.Inputs, input =>
            input.Field is Parameter parameter && !plan.VaryingParameters.Contains(parameter)
                ? input.Of(parameter.Get(nominal))
                : (double?)null);
        Needed = [Status, .. sheet.Inputs.Where((_, i) => _constants[i] is null).Select(input => input.Field.Name).Distinct()];
    }

    /// <summary>The stored columns that the sheet reads.</summary>
    public IReadOnlyList<string> Needed { get; }

    /// <summary>Takes a row group, in which a missing column counts as null.</summary>
    /// <returns>The number of its rows.</returns>
    public int Open(IReadOnlyDictionary<string, Column> group)
    {
        _statuses = (string?[])group[Status].Values;
        _columns = [.. _sheet.Inputs.Select((input, i) => _constants[i] is null ? NumbersOf(input) : null)];
        return _statuses.Length;

        double[]? NumbersOf(FormulaInput input) => group.GetValueOrDefault(input.Field.Name) switch
        {
            { Values: string?[] words } => Array.ConvertAll(words, input.Matches),
            var column => column?.Numbers(),
        };
    }

    public bool HasFailed(int row) => _statuses[row] != "ok";

    /// <summary>Puts one row of the open group into the sheet.</summary>
    public void Load(int row)
    {
        var inputs = _sheet.InputValues;
        for (var i = 0; i < inputs.Length; i++)
            inputs[i] = _columns[i]?[row] ?? _constants[i] ?? double.NaN;
    }
}
