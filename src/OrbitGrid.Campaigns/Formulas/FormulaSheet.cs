using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Campaigns.Formulas;

/// <summary>Some fields and all that they rest on, ready to be computed run by run. One instance serves one thread.</summary>
/// <remarks>It has a cell for each input, and then one for each formula.</remarks>
internal sealed class FormulaSheet
{
    private const int NoCell = -1;

    private readonly Dictionary<FormulaInput, int> _cellOf;
    private readonly Step[] _steps;
    private readonly (int Right, int Left)[] _censoringCells;
    private readonly int[] _conditionCells;
    private readonly bool[] _mayHold;
    private readonly double[] _values;
    private readonly ValueRange[] _ranges;

    public FormulaSheet(params IEnumerable<Field> wanted)
    {
        var formulas = Formula.Behind(wanted);
        var operands = formulas.SelectMany(formula => formula.Operands).Concat(wanted.Select(field => new FormulaInput(field)));
        Inputs = [.. operands.Where(operand => operand.Field is not Formula).Distinct()];
        FormulaInput[] cells = [.. Inputs, .. formulas.Select(formula => new FormulaInput(formula))];
        _cellOf = cells.Index().ToDictionary(cell => cell.Item, cell => cell.Index);
        _steps = [.. formulas.Select(formula => new Step(formula, [.. formula.Operands.Select(operand => _cellOf[operand])]))];
        _censoringCells = Array.ConvertAll(
            cells, cell => (CellOrNone(cell.Field.Censoring?.Right), CellOrNone(cell.Field.Censoring?.Left)));
        _conditionCells = [.. _censoringCells.SelectMany(pair => new[] { pair.Right, pair.Left }).Where(cell => cell != NoCell)];
        _mayHold = new bool[cells.Length];
        _values = new double[cells.Length];
        _ranges = new ValueRange[cells.Length];

        int CellOrNone(Formula? condition) => condition is null ? NoCell : CellOf(condition);
    }

    /// <summary>The parameters and stored outputs that it reads.</summary>
    public FormulaInput[] Inputs { get; }

    /// <summary>Where the inputs' values go before <see cref="Compute"/>. NaN is null.</summary>
    public Span<double> InputValues => _values.AsSpan(0, Inputs.Length);

    public int CellOf(Field field) => _cellOf[new(field)];

    /// <summary>A cell's recorded value, after <see cref="Compute"/>.</summary>
    public double Value(int cell) => _values[cell];

    /// <summary>The values that a cell may truly have, after <see cref="ComputeRanges"/>.</summary>
    public ValueRange Range(int cell) => _ranges[cell];

    /// <summary>Takes the inputs' values from a finished run. A failed run has only its parameters.</summary>
    public void Load(Run run)
    {
        for (var i = 0; i < Inputs.Length; i++)
        {
            var record = Inputs[i].Field is Parameter ? run.BoxedParameters : run.BoxedResult;
            _values[i] = record is null ? double.NaN : Inputs[i].Of(Inputs[i].Field.Get(record));
        }
    }

    public void Compute()
    {
        for (var index = 0; index < _steps.Length; index++)
        {
            var step = _steps[index];
            for (var i = 0; i < step.Cells.Length; i++)
                step.Values[i] = _values[step.Cells[i]];
            _values[Inputs.Length + index] = step.Formula.Compute(step.Values);
        }
    }

    /// <summary>Carries censoring through the formulas. It follows <see cref="Compute"/>.</summary>
    /// <param name="hasFailed">Whether the run failed, so that its outputs might have had any value.</param>
    public void ComputeRanges(bool hasFailed)
    {
        // A condition that is null might hold, so only a false one leaves a value as it is.
        foreach (var cell in _conditionCells)
            _mayHold[cell] = _values[cell] != 0;

        // So might one that reads a censored value. That widens other values in turn.
        for (var hasWidened = true; hasWidened;)
        {
            PropagateRanges(hasFailed);
            hasWidened = false;
            foreach (var cell in _conditionCells)
            {
                hasWidened |= !_mayHold[cell] && !_ranges[cell].IsExactly(0);
                _mayHold[cell] |= !_ranges[cell].IsExactly(0);
            }
        }
    }

    private void PropagateRanges(bool hasFailed)
    {
        for (var cell = 0; cell < Inputs.Length; cell++)
        {
            var isUnknown = hasFailed && Inputs[cell].Field is not Parameter;
            _ranges[cell] = isUnknown ? UnknownValueOf(Inputs[cell]) : Censored(cell, ValueRange.Exactly(_values[cell]));
        }

        for (var index = 0; index < _steps.Length; index++)
        {
            var step = _steps[index];
            for (var i = 0; i < step.Cells.Length; i++)
                step.Ranges[i] = _ranges[step.Cells[i]];
            var cell = Inputs.Length + index;
            _ranges[cell] = Censored(cell, step.Formula.Expression.Term.Range(step.Values, step.Ranges));
        }
    }

    private static ValueRange UnknownValueOf(FormulaInput input) => input.Field.Kind is FieldKind.Boolean or FieldKind.Text
        ? ValueRange.EitherBoolean with { MayBeNull = true }
        : ValueRange.Unknown;

    private ValueRange Censored(int cell, ValueRange range)
    {
        if (range.IsNull)
            return range;
        var (right, left) = _censoringCells[cell];
        if (right != NoCell && _mayHold[right])
            range = range with { High = double.PositiveInfinity };
        if (left != NoCell && _mayHold[left])
            range = range with { Low = double.NegativeInfinity };
        return range;
    }

    /// <param name="Cells">Where the formula's operands lie.</param>
    private sealed record Step(Formula Formula, int[] Cells)
    {
        public double[] Values { get; } = new double[Cells.Length];

        public ValueRange[] Ranges { get; } = new ValueRange[Cells.Length];
    }
}
