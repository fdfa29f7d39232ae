using System.Globalization;

namespace OrbitGrid.Campaigns.Input;

/// <summary>Tells a spreadsheet's rows of totals and averages from the data above them.</summary>
/// <remarks>
/// A label such as Total settles it where a number, a date or a station's name belongs. In other columns "mean" may be a value or a
/// remark, so there the row's numbers must also be what its label says. So must those of a station named Max, or Total Peak.
/// </remarks>
/// <param name="hasNames">Whether the column "name" says what a row is, as for stations, and is no mere remark.</param>
/// <param name="warn">Null refuses a summary, so that none is ever left out without a word.</param>
internal sealed class SummaryRows(string[] header, bool hasNames, Func<string, bool> isNumber, Action<string>? warn)
{
    private readonly List<double>[] _columns = [.. header.Select(_ => new List<double>())];
    private (string[] Cells, Location At)? _lastRow;
    private bool _followsSummary;

    /// <summary>Takes each row of the table in turn.</summary>
    public bool LeavesOut(string[] cells, Location at)
    {
        foreach (var (column, cell) in cells.Index())
        {
            if (SummaryLabel.Of(cell) is not { } label)
                continue;
            var name = header.ElementAtOrDefault(column) ?? "";
            var isOutOfPlace = name is "" or CsvTable.DateColumn || (isNumber(name) && !CsvTable.RemarkColumns.Contains(name));
            var isPlain = (label.IsBare && (isOutOfPlace || _followsSummary))
                || (label.IsTotalOrMean && (name is "name" or "station" || Summarises(cells, label, skipLast: 0) > 0));
            var isBorneOut = !isPlain && IsBorneOut(cells, label);
            if (isPlain || (isBorneOut && (isOutOfPlace || (hasNames && name == "name"))))
            {
                if (warn is null)
                    throw at.Error($"The row {Quote.Of(cell)} is a spreadsheet's summary of those above it. Remove it.");
                warn($"{at}: the row {Quote.Of(cell)} is taken for a spreadsheet's summary, and left out.");
                _followsSummary = true;
                return true;
            }

            // Among cases, "max" may well be the corner that takes each column's largest value.
            if (isBorneOut && CsvTable.RemarkColumns.Contains(name))
                warn?.Invoke($"{at}: the row {Quote.Of(cell)} may be a summary of those above it. It is kept: remove it if it is one.");
            else if (label is { Statistic: Statistic.Sum, IsBare: true } && CsvTable.RemarkColumns.Contains(name))
                warn?.Invoke($"{at}: the row {Quote.Of(cell)} is not the sum of those above it, so it is kept. Remove it if it is one.");
        }

        _followsSummary = false;
        _lastRow = (cells, at);
        foreach (var (column, value) in Numbers(cells))
            _columns[column].Add(value);
        return false;
    }

    /// <summary>A sum without a label may be chance, as in 1, 2, 3, so it is kept, and named only if two columns show it.</summary>
    public void CheckLastRow()
    {
        if (_lastRow is var (cells, at) && Summarises(cells, new(Statistic.Sum, IsBare: true), skipLast: 1) >= 2)
            warn?.Invoke($"{at}: this row's numbers are the sums of those above it. It is kept: remove it if it is a total.");
    }

    /// <summary>Whether all the row's numbers are the label's statistic, to the digits that they show.</summary>
    private bool IsBorneOut(string[] cells, SummaryLabel label) => Numbers(cells).Any() && Numbers(cells).All(number =>
    {
        var decimals = cells[number.Column].Trim().Split('.', ',') is [_, var fraction] ? fraction.Length : 0;
        var rounding = double.Parse($"0.5001e-{decimals}", CultureInfo.InvariantCulture);
        return _columns[number.Column] is [_, ..] above && label.ValuesOf(above).Any(value => Math.Abs(value - number.Value) <= rounding);
    });

    /// <summary>How many columns of differing numbers the row sums up or averages; zero if any of its numbers does not.</summary>
    private int Summarises(string[] cells, SummaryLabel label, int skipLast)
    {
        var telling = 0;
        foreach (var (column, value) in Numbers(cells))
        {
            var above = _columns[column].SkipLast(skipLast).ToList();
            if (above.Count < 2)
                return 0;
            var expected = label.ValuesOf(above)[0];

            // A spreadsheet saves a cell as it shows it, often rounded.
            if (Math.Abs(value - expected) > 0.005 * Math.Abs(expected) + 1e-9)
                return 0;
            telling += above.Exists(other => other != value) ? 1 : 0;
        }

        return telling;
    }

    private IEnumerable<(int Column, double Value)> Numbers(string[] cells)
    {
        foreach (var (column, cell) in cells.Take(header.Length).Index())
        {
            if (isNumber(header[column]) && double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, null, out var value))
                yield return (column, value);
        }
    }
}
