using System.Text.Json;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Command;

/// <summary>Gathers one run's outputs from what its program printed, and from the files that it wrote.</summary>
/// <remarks>Every method throws <see cref="RunFailedException"/> for an output that is not there, or not what was declared.</remarks>
/// <param name="reply">A worker's answer. Otherwise it is looked for in what was printed.</param>
internal sealed class Harvest(Model model, string folder, string printed, JsonElement? reply)
{
    private const long MostBytes = 64 << 20;

    private readonly Dictionary<string, string> _texts = [];
    private readonly Dictionary<string, JsonElement> _jsonFiles = [];
    private readonly List<string> _warnings = [];
    private JsonElement? _reply = reply;

    private JsonElement Answer => _reply ??= Reply.In(printed);

    public void Complete(Run<object?[], object?[]> run, StudyContext context)
    {
        // A program whose outputs stand in files or text may still print an error as JSON.
        _reply ??= Reply.TryIn(printed);
        if (_reply is { } reply && Reply.Error(reply, model, file: null) is { } reason)
            throw new RunFailedException(reason);
        foreach (var series in model.Series)
        {
            var (times, values) = SeriesOf(series, model.Sources[series.Name]);
            run.AddSeries(series, times, values);
        }

        run.Complete([.. model.Outputs.Select(output => ValueOf(output, model.Sources[output.Name]))]);
        if (_reply is { } answer)
            _warnings.AddRange(Reply.Warnings(answer, model, file: null));
        foreach (var (file, json) in _jsonFiles)
            _warnings.AddRange(Reply.Warnings(json, model, file));
        _warnings.AddRange(Reply.WarningsOnAnyLine(printed, model));
        if (Reply.HasEarlierError(printed, model))
            _warnings.Add(
                "The program prints an 'error' and then goes on. Only its last line counts, so the run stands.");
        _warnings.ForEach(context.Warn);
    }

    private static object? Typed(Field output, string text, string place)
    {
        text = text.Trim();
        return output.Kind switch
        {
            FieldKind.Text => text,
            _ when text == "" => null,
            FieldKind.Boolean when PrintedNumber.Parse(text) is 0 or 1 => PrintedNumber.Parse(text) == 1,
            FieldKind.Boolean when text.Trim('.').ToLowerInvariant() is "t" or "true" or "yes" or "y" => true,
            FieldKind.Boolean when text.Trim('.').ToLowerInvariant() is "f" or "false" or "no" or "n" => false,
            FieldKind.Real when PrintedNumber.Parse(text) is { } real => real,
            FieldKind.Integer when long.TryParse(text, out var whole) => whole,
            FieldKind.Integer when PrintedNumber.Parse(text) is { } real && double.IsInteger(real) && Math.Abs(real) < 1e15 => (long)real,
            _ => throw new RunFailedException(
                $"{place} gives {output.Name} as {Quote.Of(text)}, and it is declared {output.Kind.ToString().ToLowerInvariant()}."),
        };
    }

    private static string NameOf(OutputSource source) => source.File ?? "The program's output";

    private object? ValueOf(Field output, OutputSource source) => source.Kind switch
    {
        SourceKind.Text => Typed(output, InText(output, source), NameOf(source)),
        SourceKind.Table => InTable(output, source),
        _ => Reply.Value(output, InJson(output.Name, source)),
    };

    private JsonElement InJson(string name, OutputSource source)
    {
        return Reply.At(source.File is null ? Answer : JsonFile(source), source.Key ?? name)
            ?? throw new RunFailedException(source.Kind == SourceKind.Reply
                ? $"The program gave no {name}. It may give null."
                : $"{NameOf(source)} has no key {Quote.Of(source.Key ?? name)}.");
    }

    private JsonElement JsonFile(OutputSource source)
    {
        var file = source.File!;
        if (_jsonFiles.TryGetValue(file, out var known))
            return known;
        var json = Reply.Parse(TextOf(source)) ?? throw new RunFailedException($"{file} is not a JSON object.");
        return _jsonFiles[file] = Reply.Error(json, model, file) is { } reason
            ? throw new RunFailedException(reason) : json;
    }

    private string InText(Field output, OutputSource source)
    {
        var text = new PrintedText(TextOf(source), NameOf(source), _warnings.Add);
        return source.Pattern is { } pattern ? text.Match(pattern, output) : text.After(source.After!.Trim(), output);
    }

    private PrintedTable TableOf(OutputSource source, string column)
    {
        if (source.File is null && printed.Length >= ChildProcess.MaxOutput)
            throw new RunFailedException(
                "The program printed more than is kept, so its table is not whole. Write it to a file.");
        return new(TextOf(source), NameOf(source), column);
    }

    private List<string> ColumnOf(PrintedTable table, string column, string unit, OutputSource source)
    {
        var cells = table.Column(column);
        _warnings.AddRange(table.Warnings);
        if (table.OtherUnitOf(column, unit) is { } given)
        {
            _warnings.Add(
                $"{NameOf(source)} gives the column {Quote.Of(column)} {PrintedUnits.NotConverted(given, unit)}");
        }

        return cells;
    }

    private object? InTable(Field output, OutputSource source)
    {
        var column = source.Column ?? output.Name;
        var cells = ColumnOf(TableOf(source, column), column, output.Unit, source);
        var row = source.Row switch { "first" or "min" or "max" => 1, null or "last" => cells.Count, var number => int.Parse(number) };
        if (row < 1 || row > cells.Count)
            throw new RunFailedException($"{NameOf(source)} has too few rows for {output.Name}.");
        if (source.Row is not ("min" or "max"))
            return Typed(output, cells[row - 1], NameOf(source));
        var values = cells.Select(cell => Typed(output, cell, NameOf(source))).Where(value => value is not null).ToList();
        return values.Contains(double.NaN) ? null : source.Row == "min" ? values.Min() : values.Max();
    }

    private (double[] Times, double[] Values) SeriesOf(Series series, OutputSource source)
    {
        var name = series.Name;
        if (source.Kind != SourceKind.Table)
            return Reply.Series(name, InJson(name, source));
        var table = TableOf(source, source.Column ?? name);
        var values = Numbers(ColumnOf(table, source.Column ?? name, series.Unit, source));
        var time = source.Time ?? "time_s";
        var cells = table.Column(time);
        var isDated = cells is [var first, ..] && PrintedCells.IsValue(first) && !PrintedCells.IsNumber(first);
        return (isDated ? SecondsFromFirst(cells, source) : Numbers(ColumnOf(table, time, "s", source)), values);

        double[] Numbers(List<string> column) => [.. column.Select(cell => cell == "" ? double.NaN
            : PrintedNumber.Parse(cell) ?? throw new RunFailedException($"{NameOf(source)} has {Quote.Of(cell)} in the series {name}."))];
    }

    private static double[] SecondsFromFirst(List<string> dates, OutputSource source)
    {
        const string AnyDay = "2000-01-01 ";
        var style = new DateStyle();
        dates.ForEach(style.Observe);
        try
        {
            var hasDays = dates[0].IndexOf(':') is < 0 or > 3;
            var epochs = dates.ConvertAll(date => Epoch.Parse(hasDays ? style.YearFirst(date) : AnyDay + date));
            return [.. epochs.Select(epoch => epoch - epochs[0])];
        }
        catch (FormatException error)
        {
            throw new RunFailedException(
                $"{NameOf(source)}, column {Quote.Of(source.Time ?? "time_s")}: {error.Message}");
        }
    }

    private string TextOf(OutputSource source)
    {
        // A carriage return alone starts the line again, and must not join the digits on its two sides.
        if (source.File is not { } name)
            return printed.Replace("\r\n", "\n").Replace('\r', '\n');
        if (_texts.TryGetValue(name, out var known))
            return known;
        var file = new FileInfo(Path.Join(folder, name));
        return _texts[name] = !file.Exists ? throw new RunFailedException($"The program wrote no {name}.")
            : file.Length > MostBytes ? throw new RunFailedException($"{name} is larger than the limit of {MostBytes >> 20} MB.")
            : TextDecoding.Decode(File.ReadAllBytes(file.FullName));
    }
}
