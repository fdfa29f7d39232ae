using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Columns;

/// <summary>Parquet files as one CSV table (RFC 4180), a row group at a time.</summary>
internal static class CsvExport
{
    public static async Task WriteAsync(IResultStore store, IEnumerable<string> keys, TextWriter csv, CancellationToken cancellation)
    {
        string[]? header = null;
        foreach (var key in keys)
        {
            await foreach (var group in ParquetFile.ReadAsync(store, key))
            {
                cancellation.ThrowIfCancellationRequested();
                if (header is null)
                    csv.Write(string.Join(',', header = [.. group.Keys]) + "\n");
                var columns = Array.ConvertAll(header, group.GetValueOrDefault);
                for (var row = 0; row < columns[0]!.Values.Length; row++)
                    csv.Write(
                        string.Join(',',
                            columns.Select(column => column?.Values is string?[] texts ? Quoted(texts[row]) : column?.Text(row))) + "\n");
            }
        }
    }

    // A spreadsheet would run text that starts like a formula; an apostrophe in front keeps it text.
    private static string Quoted(string? text) => text is null ? ""
        : $"\"{(text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r' or '\n', ..] ? "'" : "")}{text.Replace("\"", "\"\"")}\"";
}
