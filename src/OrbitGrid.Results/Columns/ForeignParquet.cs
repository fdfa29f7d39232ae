using OrbitGrid.Campaigns.Input;
using Parquet;
using Parquet.Schema;

namespace OrbitGrid.Results.Columns;

/// <summary>Reads a table of samples that another program wrote.</summary>
internal static class ForeignParquet
{
    /// <inheritdoc cref="TableDecoder"/>
    public static List<(string Name, List<object?>? Cells)> Decode(byte[] content, Location at, Func<string, bool> isWanted) =>
        Task.Run(() => DecodeAsync(content, at, isWanted)).GetAwaiter().GetResult();

    private static async Task<List<(string, List<object?>?)>> DecodeAsync(byte[] content, Location at, Func<string, bool> isWanted)
    {
        try
        {
            await using var reader = await ParquetReader.CreateAsync(new MemoryStream(content));
            var rows = reader.Metadata!.NumRows;
            if (rows > Limits.SampleRows
                || rows * reader.Schema.DataFields.Count(field => isWanted(PathOf(field))) > Limits.SampleValues)
                throw at.Error($"A table of samples may have {Limits.SampleRows:N0} rows and {Limits.SampleValues:N0} values. Use fewer.");

            List<(string, List<object?>?)> columns = [];
            foreach (var field in reader.Schema.DataFields.Where(field => field.Name != "__index_level_0__"))
            {
                List<object?>? cells = isWanted(PathOf(field)) && field.MaxRepetitionLevel == 0 ? [] : null;
                for (var group = 0; cells is not null && group < reader.RowGroupCount; group++)
                    cells.AddRange(await CellsAsync(reader.OpenRowGroupReader(group), field));
                columns.Add((PathOf(field), cells));
            }

            return columns;
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library has no one exception for a damaged file.
            throw at.Error($"This Parquet file cannot be read: {error.Message.TrimEnd('.')}. Save it again, or as CSV.");
        }
    }

    // A field of a struct, a list or a map is not the column of the same name.
    private static string PathOf(DataField field) => string.Join('.', field.Path.ToList());

    private static async Task<IEnumerable<object?>> CellsAsync(ParquetRowGroupReader group, DataField field)
    {
        var type = field.ClrType;
        if (type != typeof(string) && type != typeof(ReadOnlyMemory<char>))
        {
            return await (type == typeof(double) ? Of<double>() : type == typeof(float) ? Of<float>() : type == typeof(long) ? Of<long>()
                : type == typeof(int) ? Of<int>() : type == typeof(short) ? Of<short>() : type == typeof(sbyte) ? Of<sbyte>()
                : type == typeof(ulong) ? Of<ulong>() : type == typeof(uint) ? Of<uint>() : type == typeof(ushort) ? Of<ushort>()
                : type == typeof(byte) ? Of<byte>() : type == typeof(decimal) ? Of<decimal>() : type == typeof(bool) ? Of<bool>()
                : type == typeof(DateTime) ? Of<DateTime>()
                : throw new NotSupportedException($"the column {Quote.Of(field.Name)} holds {type.Name}"));
        }

        var texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory());
        return texts;

        async Task<IEnumerable<object?>> Of<T>() where T : struct
        {
            if (field.IsNullable)
            {
                var optional = new T?[group.RowCount];
                await group.ReadAsync<T>(field, optional.AsMemory());
                return optional.Cast<object?>();
            }

            var values = new T[group.RowCount];
            await group.ReadAsync<T>(field, values.AsMemory());
            return values.Cast<object?>();
        }
    }
}
