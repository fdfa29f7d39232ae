using System.Text;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Summaries;

/// <summary>A table for people, before it is laid out for a terminal or a page.</summary>
/// <param name="LabelColumns">How many leading columns hold words; the rest hold figures.</param>
internal sealed record TextTable(
    string Title, IReadOnlyList<string> Header, IReadOnlyList<IReadOnlyList<string>> Rows, int LabelColumns, string Note = "")
{
    public override string ToString()
    {
        var rows = Rows.Prepend(Header).Select(row => row.Select(Quote.Printable).ToArray()).ToList();
        var widths = Header.Select((_, column) => rows.Max(row => row[column].Length)).ToArray();
        rows.Insert(
            1, [.. widths.Select(
                (width, column) => new string('-', column == widths.Length - 1 && column < LabelColumns ? Header[column].Length : width))]);
        var text = new StringBuilder(Title == "" ? "" : Quote.Printable(Title) + "\n");
        foreach (var row in rows)
            text.Append(string.Join("  ", row.Select((cell, i) => i < LabelColumns ? cell.PadRight(widths[i]) : cell.PadLeft(widths[i])))
                .TrimEnd()).Append('\n');
        return text.Append(Note == "" ? "" : Note + "\n").ToString();
    }
}
