using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Campaigns.Input;

/// <summary>Every column of a binary table, with the cells of those that are wanted.</summary>
/// <remarks>A field of a nested column is named by its path, as in <c>sigma.mass_kg</c>.</remarks>
internal delegate List<(string Name, List<object?>? Cells)> TableDecoder(byte[] content, Location at, Func<string, bool> isWanted);

/// <summary>The cells of a CSV or Parquet file of samples, under the names of parameters.</summary>
internal sealed class SampleFile
{
    private readonly Dictionary<string, List<object?>> _cells = [];
    private Func<int, Location> _placeOf = _ => new("");

    /// <summary>The columns that were not asked for.</summary>
    public List<string> Others { get; } = [];

    public static SampleFile Read(DataFile file, IReadOnlyList<Parameter> wanted, TableDecoder parquet, Action<string> warn)
    {
        var table = new SampleFile();
        var content = new Location(file.Name).Read(() => Bytes(file));
        if (content.AsSpan().StartsWith("PAR1"u8))
            table.Take(parquet(content, new(file.Name), name => wanted.Any(one => one.Name == Entry.Normalise(name))), file.Name);
        else
            table.ReadCsv(content, file.Name, wanted, warn);
        return table;
    }

    /// <summary>The listed columns of a stored campaign's file.</summary>
    /// <remarks>
    /// Release 0.2 took a nested field for the column of its name, and passed over a comment that is another header.
    /// Its folders must still open.
    /// </remarks>
    public static SampleFile ReadStored(DataFile file, IReadOnlyList<Parameter> wanted, TableDecoder parquet)
    {
        if (!new Location(file.Name).Read(() => Bytes(file)).AsSpan().StartsWith("PAR1"u8))
            return ReadStoredCsv(file, wanted, parquet);
        var table = Read(file, wanted, parquet, _ => { });
        var absent = wanted.Where(parameter => !table.Has(parameter)).Select(parameter => parameter.Name).ToHashSet();
        if (absent.Count == 0)
            return table;
        foreach (var (path, cells) in parquet(Bytes(file), new(file.Name), path => absent.Contains(FieldName(path))))
        {
            if (cells is not null)
                table._cells[FieldName(path)] = cells;
        }

        return table;

        static string FieldName(string path) => Entry.Normalise(path.Split('.')[^1]);
    }

    public bool Has(Parameter parameter) => _cells.ContainsKey(parameter.Name);

    public object?[] Values(Parameter parameter) => [.. _cells[parameter.Name].Select((cell, row) => _placeOf(row).Read(() => cell switch
    {
        null when parameter.IsOptional && parameter.Default is null && !parameter.IsNumber => null,
        null => throw new FormatException($"{parameter.Name} has no value in this row. Fill it in, or remove the row."),
        double number when parameter.IsNumber => parameter.FromNumber(number),
        DateTime time => parameter.Parse(time.ToString("yyyy-MM-ddTHH:mm:ss.FFFFFFF")),
        _ => parameter.Parse(cell.ToString()!),
    }))];

    private static SampleFile ReadStoredCsv(DataFile file, IReadOnlyList<Parameter> wanted, TableDecoder parquet)
    {
        try
        {
            return Read(file, wanted, parquet, _ => { });
        }
        catch (InputException)
        {
            var lines = file.ReadText().Split('\n').Select(line => line.TrimStart().StartsWith('#') ? "" : line);
            var withoutComments = new DataFile(file.Name, System.Text.Encoding.UTF8.GetBytes(string.Join('\n', lines)));
            return Read(withoutComments, wanted, parquet, _ => { });
        }
    }

    private static byte[] Bytes(DataFile file)
    {
        try
        {
            return file.ReadBytes();
        }
        catch (InvalidDataException error)
        {
            throw new FormatException(error.Message);
        }
    }

    private void ReadCsv(byte[] content, string name, IReadOnlyList<Parameter> wanted, Action<string> warn)
    {
        if (content.Length > Limits.CsvBytes)
            throw new Location(name).Error($"A CSV table may have at most {Limits.CsvBytes >> 20} MB. Save it as Parquet.");
        var numbers = wanted.Where(parameter => parameter.IsNumber).Select(parameter => parameter.Name).ToHashSet();
        List<string> header = [];
        var names = wanted.Select(parameter => parameter.Name).ToHashSet();
        var rows = CsvTable.Stream(TextDecoding.Decode(content), name, names, numbers.Contains, Limits.SampleRows, warn, header);
        Others.AddRange(header.Except(names).Except(CsvTable.RemarkColumns).Where(column => column != ""));
        foreach (var column in header.Where(names.Contains))
            _cells[column] = [];
        List<int> lines = [];
        foreach (var row in rows)
        {
            lines.Add(row.At.Line);
            foreach (var (column, cells) in _cells)
                cells.Add((row[column] as ScalarNode)?.Text);
        }

        _placeOf = row => new(name, lines[row]);
    }

    private void Take(List<(string Name, List<object?>? Cells)> columns, string source)
    {
        _placeOf = row => new($"{source}, row {row + 1}");
        foreach (var (name, cells) in columns)
        {
            if (cells is null)
                Others.Add(name);
            else if (!_cells.TryAdd(Entry.Normalise(name), cells))
                throw new Location(source).Error($"The column {Quote.Of(name)} is given twice. Remove one.");
        }
    }
}
