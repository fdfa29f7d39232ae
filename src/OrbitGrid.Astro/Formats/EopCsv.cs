using OrbitGrid.Astro.Frames;
using OrbitGrid.Numerics;

namespace OrbitGrid.Astro.Formats;

/// <summary>The IERS's and CelesTrak's CSV of Earth orientation. Their series share a header, and differ in their units.</summary>
internal sealed class EopCsv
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
    public static EopCsv? Under(TextRecord header) => new EopCsv(header) is var csv && !csv._at.Take(4).Contains(-1) ? csv : null;

    /// <summary>In the file's own units; null for a row without values.</summary>
    public EopRow? Row(TextRecord line)
    {
        var cells = Cells(line);
        if (Array.TrueForAll(cells, cell => cell == "") || line.IsLeftOutAsSummary())
            return null;
        if (cells.Length <= _at.Max())
            throw line.Damaged($"the row has {cells.Length} cells, fewer than the header");
        return cells[_at[1]] + cells[_at[3]] == ""
            ? null
            : new(Real(0, "the MJD"), Real(1, "x"), Real(2, "y"), Real(3, "UT1-UTC"), Offset(4), Offset(5));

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
            select (new EopRow(
                row.Mjd, unit * row.PoleX, unit * row.PoleY, unit * row.Ut1MinusUtc, offsetUnit * row.Dx, offsetUnit * row.Dy), read.Line)];
    }

    private string[] Cells(TextRecord line) => [.. line.Text.Split(_separator).Select(cell => cell.Trim().Trim('"'))];

    private int Find(params string[] spellings) =>
        Array.FindIndex(_names, name => spellings.Contains(name, StringComparer.OrdinalIgnoreCase));
}
