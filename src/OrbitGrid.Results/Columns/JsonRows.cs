using System.Text.Json;
using System.Text.Json.Nodes;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Columns;

/// <summary>Tables as JSON for scripts: a list with an object for each row.</summary>
internal static class JsonRows
{
    private const int MostRows = 20_000;

    private static readonly string[] Names =
        ["requirements", "summary", "conditional", "differences", "sensitivity", "rare", "solution"];

    public static JsonSerializerOptions Indented { get; } = new() { WriteIndented = true, NewLine = "\n" };

    public static IEnumerable<JsonNode> Of(IReadOnlyCollection<Column> columns) =>
        Enumerable.Range(0, columns.First().Values.Length).Select(row => new JsonObject(columns.Select(column =>
            KeyValuePair.Create(column.Name, column.Values.GetValue(row) switch
            {
                double real => real,
                long whole => whole,
                bool flag => flag,
                _ => (JsonNode?)column.Text(row),
            }))));

    /// <summary>The tables that sum a campaign up. <c>truncated</c> names those that have more rows than are given.</summary>
    public static async Task<JsonObject> OfFolderAsync(IResultStore store)
    {
        JsonObject json = [];
        JsonArray truncated = [];
        foreach (var name in Names)
        {
            List<JsonNode> rows = [];
            if (await store.OpenAsync($"{name}.parquet") is { } stream)
            {
                await using var source = await ParquetSource.OpenAsync(store, $"{name}.parquet", stream);
                for (var group = 0; group < source.Groups.Count && rows.Count < MostRows; group++)
                    rows.AddRange([.. Of((await source.ReadAsync(group)).Values).Take(MostRows - rows.Count)]);
                if (source.Rows > rows.Count)
                    truncated.Add((JsonNode)name);
            }

            json[name] = new JsonArray([.. rows]);
        }

        json["truncated"] = truncated;
        return json;
    }
}
