using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Definition;

/// <summary>A campaign's <c>samples</c>: dispersions that come as the rows of a CSV or Parquet file.</summary>
/// <remarks>A stored campaign lists the columns, and reads the file only when a run needs it. It may not be in the store yet.</remarks>
internal sealed class SampleTable
{
    private readonly Lazy<Dictionary<Parameter, (object?[] Values, object? Middle)>> _columns;
    private readonly Location _at;

    private SampleTable(DataFile file, bool isRandom, List<Parameter> parameters, Location at, Func<SampleFile> read)
    {
        File = file;
        IsRandom = isRandom;
        Parameters = parameters;
        _at = at;
        _columns = new(() => read() is var content ? parameters.ToDictionary(one => one, one => WithMiddle(content.Values(one))) : [],
            LazyThreadSafetyMode.PublicationOnly);
    }

    public DataFile File { get; }

    /// <summary>Whether each replicate draws a row, in place of taking the next.</summary>
    public bool IsRandom { get; }

    public IReadOnlyList<Parameter> Parameters { get; }

    /// <summary>The index of the row that the nominal case takes; null for the median of each column.</summary>
    /// <remarks>The check of a campaign sets it if the medians are refused. It is stored with the campaign.</remarks>
    public int? NominalRow { get; set; }

    public int Rows => Values(Parameters[0]).Length;

    public IEnumerable<Dispersion> Dispersions => Parameters.Select(parameter => new Dispersion(parameter, new Tabulated(this), _at));

    /// <summary>Null if the command line has fixed every column.</summary>
    public static SampleTable? Read(
        Node node, Study study, IFileSource files, TableDecoder parquet, List<Parameter> assigned, Action<string> warn)
    {
        var map = (node as MapNode)?.Only("samples", "file", "order", "columns", "nominal_row");
        var path = map?.Required("file", "samples") ?? node;
        var file = files.Data(path.AsText("samples"), path.At);
        var isRandom = map?["order"]?.AsWord("order", "rows", "random") == "random";
        var reader = new ValueReader(study, files);
        var listed = map?["columns"]?.AsList().Select(name => reader.Find(Entry.Normalise(name.AsText("A column")), name.At)).ToList();
        var nominalRow = (int?)map?["nominal_row"]?.AsWhole("nominal_row", 1, Limits.SampleRows) - 1;
        if (files is not DiskFiles)
        {
            return new(file, isRandom, listed ?? [], node.At, () => SampleFile.ReadStored(file, listed ?? [], parquet))
            {
                NominalRow = nominalRow,
            };
        }

        var content = SampleFile.Read(file, listed ?? study.Parameters, parquet, warn);
        var parameters = listed?.Distinct().ToList() ?? [.. study.Parameters.Where(content.Has)];
        if (parameters.Find(parameter => !content.Has(parameter)) is { } absent)
            throw node.At.Error($"{file.Name} has no column {absent.Name}. Correct 'columns'.");
        if (parameters is [])
        {
            throw node.At.Error($"No column of {file.Name} is named as a parameter: it has "
                + $"{Quote.Of(string.Join(", ", content.Others))}. 'orbitgrid studies {study.Name}' lists them.");
        }

        if (parameters.Find(parameter => parameter.IsFile) is { } ofFiles)
            throw node.At.Error($"{ofFiles.Name} names a file, which samples cannot. List such rows under 'cases'.");
        foreach (var name in listed is null ? content.Others : [])
        {
            var near = Suggestion.Nearest(name, study.Parameters.Select(parameter => parameter.Name));
            warn($"The column {Quote.Of(name)} of {file.Name} is no parameter, and is left out. "
                + (near is null ? "List the others under 'columns' to say so." : $"Did you mean '{near}'?"));
        }

        var table = parameters.Except(assigned).ToList() is [_, ..] kept
            ? new SampleTable(file, isRandom, kept, node.At, () => content) { NominalRow = nominalRow }
            : null;
        if (table is { Rows: > 0 } && nominalRow >= table.Rows)
            throw map!["nominal_row"]!.At.Error($"{file.Name} has only {table.Rows:N0} rows. Lower nominal_row.");
        return table?.Rows == 0 ? throw node.At.Error($"{file.Name} has no rows under its header.") : table;
    }

    public object?[] Values(Parameter parameter) => _columns.Value[parameter].Values;

    /// <summary>
    /// A column's nominal value: that of the nominal row, or else its median; of words, the commonest.
    /// </summary>
    public object? Middle(Parameter parameter) =>
        NominalRow is { } row ? Values(parameter)[row] : _columns.Value[parameter].Middle;

    /// <summary>The rows by their distance from the medians, with each column of numbers scaled to its range.</summary>
    public IEnumerable<int> RowsNearestMedians()
    {
        var distances = new double[Rows];
        foreach (var parameter in Parameters.Where(parameter => parameter.IsNumber))
        {
            var values = Array.ConvertAll(Values(parameter), Convert.ToDouble);
            var median = Convert.ToDouble(_columns.Value[parameter].Middle);
            var range = values.Max() - values.Min();
            for (var row = 0; range > 0 && row < values.Length; row++)
                distances[row] += Math.Abs(values[row] - median) / range;
        }

        return Enumerable.Range(0, Rows).OrderBy(row => distances[row]);
    }

    /// <param name="replicate">Null for a run that is steered, and so must draw.</param>
    public int RowOf(long? replicate, double uniform) =>
        !IsRandom && replicate is { } next ? (int)(next % Rows) : Math.Min(Rows - 1, (int)(uniform * Rows));

    public JsonObject ToJson()
    {
        var json = new JsonObject
        {
            ["file"] = File.Name,
            ["order"] = IsRandom ? "random" : "rows",
            ["columns"] = new JsonArray([.. Parameters.Select(parameter => (JsonNode)parameter.Name)]),
        };
        if (NominalRow is { } row)
            json["nominal_row"] = row + 1;
        return json;
    }

    private static (object?[], object?) WithMiddle(object?[] values) => (values, values switch
    {
        [] => null,
        [double or int or long, ..] => values.Order().ElementAt(values.Length / 2),
        _ => values.OfType<object>().CountBy(value => value).DefaultIfEmpty().MaxBy(value => value.Value).Key,
    });
}
