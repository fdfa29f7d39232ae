using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Formulas;
using OrbitGrid.Campaigns.Observing;
using OrbitGrid.Numerics.Statistics;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;

namespace OrbitGrid.Results.Summaries;

/// <summary>What an <see cref="Observer"/> sees of one output in all stored runs, by case. The store is read once.</summary>
internal sealed class CaseObservations : IDisposable
{
    private readonly List<(CaseValues Store, Func<Observation, double> Number)> _stores = [];
    private readonly Selection? _selection;
    private readonly CaseValues _values;
    private readonly CaseValues? _lows, _highs, _exclusions;

    private CaseObservations(PartReader reader, Field metric, Selection? selection, int memoryValues)
    {
        _selection = selection;
        var stores = 1 + (metric.MayBeCensored ? 2 : 0) + (selection is null ? 0 : 1);
        _values = NewStore(run => run.Value);
        _lows = metric.MayBeCensored ? NewStore(run => run.Low) : null;
        _highs = metric.MayBeCensored ? NewStore(run => run.High) : null;
        _exclusions = selection is null ? null : NewStore(run => run.IsExcluded ? 1 : 0);

        CaseValues NewStore(Func<Observation, double> number)
        {
            _stores.Add((CaseValues.For(reader, memoryValues / stores), number));
            return _stores[^1].Store;
        }
    }

    /// <inheritdoc cref="CaseValues.Runs"/>
    public long[] Runs => _values.Runs;

    /// <summary>The <see cref="Observations.CircleOfCase"/> of each case; null for an output that is no angle.</summary>
    public Circle?[]? CirclesOfCases { get; set; }

    /// <summary>A case's observations. They are valid until the next case is asked for.</summary>
    public Observations this[int @case] => new(_values[@case], Runs[@case])
    {
        Bounds = _lows is null ? null : (_lows[@case], _highs![@case]),
        Selection = _selection,
        Exclusions = _exclusions?[@case],
        CircleOfCase = CirclesOfCases?[@case],
    };

    /// <param name="selection">The runs that count; null for all.</param>
    public static async Task<CaseObservations> ReadAsync(
        PartReader reader, Field metric, Selection? selection, CancellationToken cancellation,
        int memoryValues = CaseValues.MemoryValues)
    {
        var observations = new CaseObservations(reader, metric, selection, memoryValues);
        try
        {
            var isStoredAsItIs = metric is not Formula && observations._stores.Count == 1;
            await (isStoredAsItIs
                ? observations.CopyAsync(reader, metric, cancellation)
                : observations.ObserveAsync(reader, new Observer(metric, selection), cancellation));
            return observations;
        }
        catch
        {
            observations.Dispose();
            throw;
        }
    }

    /// <summary>A case's observations in memory of their own, filled up with missing ones, for use beside another case's.</summary>
    public Observations CopyOf(int @case, long replicates)
    {
        var shared = this[@case];
        return new(new(shared.Values.ToArray(replicates)), shared.Runs)
        {
            Bounds = shared.Bounds is var (low, high) ? (new(low.ToArray(replicates)), new(high.ToArray(replicates))) : null,
        };
    }

    /// <summary>The circle of each case in which this angle wraps.</summary>
    public Circle?[] WrappingCircles(double period) =>
    [
        .. Enumerable.Range(0, Runs.Length).Select(@case => _values[@case])
            .Select(values => Circle.Of(values, values.Moments(), period)).Select(circle => circle.Wraps ? circle : (Circle?)null),
    ];

    public void Dispose() => _stores.ForEach(entry => entry.Store.Dispose());

    private async Task CopyAsync(PartReader reader, Field metric, CancellationToken cancellation)
    {
        await foreach (var (positions, column) in reader.ColumnAsync(metric.Name))
        {
            cancellation.ThrowIfCancellationRequested();
            _values.Scatter(column.Numbers(), positions.SelectMany(reader.Campaign.Order.Blocks));
        }
    }

    private async Task ObserveAsync(PartReader reader, Observer observer, CancellationToken cancellation)
    {
        var loader = new SheetLoader(reader.Campaign.Plan, observer.Sheet);
        await foreach (var (positions, columns) in reader.ColumnsAsync(loader.Needed))
        {
            cancellation.ThrowIfCancellationRequested();
            var rows = loader.Open(columns);
            var numbers = _stores.ConvertAll(_ => new double[rows]);
            for (var row = 0; row < rows; row++)
            {
                loader.Load(row);
                var observation = observer.Observe(loader.HasFailed(row));
                for (var i = 0; i < numbers.Count; i++)
                    numbers[i][row] = _stores[i].Number(observation);
            }

            for (var i = 0; i < numbers.Count; i++)
                _stores[i].Store.Scatter(numbers[i], positions.SelectMany(reader.Campaign.Order.Blocks));
        }
    }
}
