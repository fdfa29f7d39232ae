using System.Text.RegularExpressions;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Formats;

/// <summary>The IERS's and CelesTrak's CSV of Earth orientation. Their series share a header, and differ in their units.</summary>
internal sealed partial class EopCsv
{
    private const double LargestPoleArcsec = 2, LargestOffsetArcsec = 0.005;

    private readonly TextRecord _header;
    private readonly char _separator;
    private readonly string[] _names;
    private readonly int[] _at;

    private EopCsv(TextRecord header)
    {
        _header = header;
        _separator = header.Text.Contains(';') ? ';' : header.Text.Contains("x_pole\t") ? '\t' : ',';
        _names = Cells(header);
        _at = [Find("MJD"), Find("x_pole", "X"), Find("y_pole", "Y"), Find("UT1-UTC"), Find("dX"), Find("dY")];
    }

    /// <summary>Whether its nutation offsets are dPsi and dEps alone.</summary>
    public bool HasOldNutation => _at[4] < 0 && Find("dPsi") >= 0;

    /// <summary>Null unless the line is such a header.</summary>
    public static EopCsv? Under(TextRecord header)
    {
        var csv = new EopCsv(header);
        if (csv._at.Take(4).Contains(-1))
            return null;
        foreach (var name in csv._names.Where(name => !KnownColumn().IsMatch(name)))
            header.Warn($"the column {TextRecord.Quoted(name)} is not known, and is left out");
        foreach (var name in csv._at.Where(at => at >= 0).Select(at => csv._names[at]))
        {
            if (csv._names.Count(other => other.Equals(name, StringComparison.OrdinalIgnoreCase)) > 1)
                header.Warn($"the column {TextRecord.Quoted(name)} is given twice, and the first is read");
        }

        return csv;
    }

    /// <summary>In the file's own units; null for a row without values.</summary>
    public EopRow? Row(TextRecord line)
    {
        var cells = Cells(line);
        if (Array.TrueForAll(cells, cell => cell == "") || line.IsLeftOutAsSummary())
            return null;
        if (cells.Length <= _at.Max())
            throw line.Damaged($"the row has {cells.Length} cells, fewer than the header");
        if (cells.Skip(_names.Length).Any(cell => cell != ""))
            throw line.Damaged($"the row has {cells.Length} cells, more than the header");
        return cells[_at[1]] + cells[_at[3]] == ""
            ? null
            : new(Real(0, "the MJD"), Real(1, "x"), Real(2, "y"), Real(3, "UT1-UTC"), Offset(4), Offset(5))
            {
                IsPredicted = cells.Where(IsPrediction).Any(),
            };

        double Real(int column, string what) => line.Real(cells[_at[column]].Replace(',', '.'), what);

        double Offset(int column) => _at[column] < 0 || cells[_at[column]] == "" ? 0 : Real(column, "a pole offset");
    }

    /// <summary>Most rows decide the units, so that one damaged row is still found out.</summary>
    public List<(EopRow Row, TextRecord Line)> InArcsecondsAndSeconds(List<(EopRow Row, TextRecord Line)> rows)
    {
        var isBulletinB = 2 * rows.Count(read => Elementary.Hypot(read.Row.PoleX, read.Row.PoleY) > LargestPoleArcsec) > rows.Count;
        var isRapidSeries = _names.Any(name => name.StartsWith("bulB", StringComparison.OrdinalIgnoreCase));
        var offsets = rows.Select(read => Elementary.Hypot(read.Row.Dx, read.Row.Dy)).Where(offset => offset > 0).ToList();
        var hasLargeOffsets = 2 * offsets.Count(offset => offset > LargestOffsetArcsec) > offsets.Count;
        if (isBulletinB)
            _header.Warn("by their size, the values are taken for milliarcseconds and milliseconds, as IERS Bulletin B gives them");
        else if (hasLargeOffsets && !isRapidSeries)
            _header.Warn("by their size, dX and dY are taken for milliarcseconds, as IERS Bulletin A gives them");

        var unit = isBulletinB ? 1e-3 : 1;
        var offsetUnit = isBulletinB || isRapidSeries || hasLargeOffsets ? 1e-3 : 1;
        return [..
            from read in rows
            let row = read.Row
            select (row with
            {
                PoleX = unit * row.PoleX,
                PoleY = unit * row.PoleY,
                Ut1MinusUtc = unit * row.Ut1MinusUtc,
                Dx = offsetUnit * row.Dx,
                Dy = offsetUnit * row.Dy,
            }, read.Line)];
    }

    // The IERS has a Type column before each group of values. Those after UT1-UTC are of values that matter little.
    private bool IsPrediction(string cell, int at) => cell is ['P' or 'p', ..] && _names[at].ToUpperInvariant() switch
    {
        "DATA_TYPE" => true,
        "TYPE" => at < _at[3] || Find("Type") == at,
        _ => false,
    };

    private string[] Cells(TextRecord line) => [.. line.Text.Split(_separator).Select(cell => cell.Trim().Trim('"'))];

    private int Find(params string[] spellings) =>
        Array.FindIndex(_names, name => spellings.Contains(name, StringComparer.OrdinalIgnoreCase));

    [GeneratedRegex(
        @"\A(|date|mjd|year|month|day|hour|(data_)?type|dat|(sigma_|bulB/).*|[xy](_pole|_rate)?"
            + @"|ut1?-(utc|tai)|lod|d(psi|eps(ilon)?|x|y))\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex KnownColumn();
}
