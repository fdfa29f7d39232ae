using System.IO.Compression;
using OrbitGrid.Results.Storage;
using Parquet;
using Parquet.Schema;

namespace OrbitGrid.Results.Columns;

/// <summary>Writes and reads columns as Parquet.</summary>
internal static class ParquetFile
{
    public static byte[] Encode(IReadOnlyList<Column> columns)
    {
        using var stream = new MemoryStream();

        // Writing to memory never waits, so this stays on the calling thread.
        WriteAsync(stream, new[] { columns }.ToAsyncEnumerable()).GetAwaiter().GetResult();
        return stream.ToArray();
    }

    /// <summary>Writes one row group for each set of columns; there must be at least one.</summary>
    public static async Task WriteAsync(Stream stream, IAsyncEnumerable<IReadOnlyList<Column>> groups)
    {
        // Parquet.Net's default level is Zstandard's slowest, 27 times slower than this one.
        var options = new ParquetOptions { CompressionMethod = CompressionMethod.Zstd, CompressionLevel = CompressionLevel.Fastest };
        await using var next = groups.GetAsyncEnumerator();
        await next.MoveNextAsync();
        var fields = next.Current.Select(column =>
            new DataField(column.Name, column.Values.GetType().GetElementType()!, isNullable: true)).ToArray();
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream, options);
        do
        {
            using var group = writer.CreateRowGroup();
            foreach (var (field, column) in fields.Zip(next.Current))
            {
                await (column.Values switch
                {
                    double?[] reals => group.WriteAsync<double>(field, reals.AsMemory()),
                    long?[] wholes => group.WriteAsync<long>(field, wholes.AsMemory()),
                    bool?[] flags => group.WriteAsync<bool>(field, flags.AsMemory()),
                    _ => group.WriteAsync(field, (string?[])column.Values),
                });
            }

            group.CompleteValidate();
        }
        while (await next.MoveNextAsync());
    }

    /// <summary>Reads a row group at a time: the named columns that the file has, or all of them.</summary>
    /// <exception cref="IOException">The file is missing or damaged.</exception>
    public static async IAsyncEnumerable<Dictionary<string, Column>> ReadAsync(
        IResultStore store, string key, IReadOnlyCollection<string>? names = null)
    {
        await using var stream = await store.OpenAsync(key) ?? throw new IOException($"{store.Location}/{key} is missing.");
        await using var reader = await Decoding(() => ParquetReader.CreateAsync(stream));
        for (var index = 0; index < reader.RowGroupCount; index++)
        {
            using var group = reader.OpenRowGroupReader(index);
            Dictionary<string, Column> columns = [];
            foreach (var field in reader.Schema.DataFields.Where(field => names?.Contains(field.Name) != false))
                columns[field.Name] = new Column(field.Name, await Decoding(() => ReadAsync(group, field)));
            yield return columns;
        }

        // The library has no one exception for a damaged file.
        async Task<T> Decoding<T>(Func<Task<T>> read)
        {
            try
            {
                return await read();
            }
            catch (Exception error) when (error is not OperationCanceledException)
            {
                throw new IOException(
                    $"{store.Location}/{key} is damaged ({error.Message}). Delete it; running the campaign again will replace it.", error);
            }
        }
    }

    private static async Task<Array> ReadAsync(ParquetRowGroupReader group, DataField field)
    {
        if (field.ClrType == typeof(double))
            return await ReadAsync<double>(group, field);
        if (field.ClrType == typeof(long))
            return await ReadAsync<long>(group, field);
        if (field.ClrType == typeof(bool))
            return await ReadAsync<bool>(group, field);
        var texts = new string?[group.RowCount];
        await group.ReadAsync(field, texts.AsMemory());
        return texts;
    }

    private static async Task<Array> ReadAsync<T>(ParquetRowGroupReader group, DataField field) where T : struct
    {
        var values = new T?[group.RowCount];
        await group.ReadAsync<T>(field, values.AsMemory());
        return values;
    }
}
