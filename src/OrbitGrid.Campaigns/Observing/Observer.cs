using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Formulas;

namespace OrbitGrid.Campaigns.Observing;

/// <summary>
/// The one definition of which runs count towards a statistic, and of what their values are. Verdicts, tables, figures,
/// <c>stop</c>, <c>rare</c>, <c>solve</c>, <c>compare</c> and envelopes all go by it. One instance serves one thread.
/// </summary>
/// <remarks>
/// A run is excluded only if the selection is certainly false in it. It is missing if it failed, if its value is null,
/// or if it is not known whether it meets the selection. Otherwise it has a value, with bounds that censoring widens.
/// </remarks>
internal sealed class Observer
{
    private readonly int _metricCell;
    private readonly int? _selectionCell;
    private readonly bool _mayBeCensored;

    public Observer(Field metric, Selection? selection = null)
    {
        Metric = metric;
        Selection = selection;
        Sheet = selection is null ? new(metric) : new(metric, selection.Condition);
        _metricCell = Sheet.CellOf(metric);
        _selectionCell = selection is null ? null : Sheet.CellOf(selection.Condition);
        _mayBeCensored = metric.MayBeCensored || selection?.Condition.MayBeCensored == true;
    }

    public Field Metric { get; }

    public Selection? Selection { get; }

    /// <summary>Takes a run's inputs before <see cref="Observe(bool)"/>.</summary>
    public FormulaSheet Sheet { get; }

    public Observation Observe(Run run)
    {
        Sheet.Load(run);
        return Observe(hasFailed: run.Error is not null);
    }

    /// <summary>Observes the run whose inputs are in <see cref="Sheet"/>.</summary>
    public Observation Observe(bool hasFailed)
    {
        Sheet.Compute();

        // A failed run's parameters are still known, and may put it outside the selection.
        var needsRanges = _mayBeCensored || (hasFailed && Selection is not null);
        if (needsRanges)
            Sheet.ComputeRanges(hasFailed);
        if (_selectionCell is { } cell)
        {
            var isSelected = needsRanges ? Sheet.Range(cell) : ValueRange.Exactly(Sheet.Value(cell));
            if (isSelected.IsExactly(0))
                return Observation.Excluded;
            if (!isSelected.IsExactly(1))
                return Observation.Missing;
        }

        var value = Sheet.Value(_metricCell);
        if (hasFailed || double.IsNaN(value))
            return Observation.Missing;
        return needsRanges ? Bounded(value, Sheet.Range(_metricCell)) : Observation.Exactly(value);
    }

    private Observation Bounded(double value, ValueRange range)
    {
        if (range.IsExact)
            return Observation.Exactly(value);
        if (Metric.Kind == FieldKind.Boolean)
            return new(value, 0, 1);

        // A range of directions has no lowest or highest one.
        if (range.MayBeNull || Metric.Period > 0)
            return new(value, double.NaN, double.NaN);
        return new(value, Functions.Finite(range.Low), Functions.Finite(range.High));
    }
}
