using System.Buffers;
using System.Text.RegularExpressions;
using OrbitGrid.Astro.Gnss;

namespace OrbitGrid.Astro.Formats;

/// <summary>Epochs as RINEX writes them: values 14 columns wide, each with two flags.</summary>
/// <remarks>
/// An epoch reaches to the next line that looks like an epoch line, so a wrong count spoils no other.
/// </remarks>
internal sealed partial class PlainEpochs(ObservationHeader header, LineReader lines) : EpochReader(header, lines)
{
    private const int Width = 16, ValueWidth = 14, OldValuesPerLine = 5, OldSatellitesPerLine = 12, OldListColumn = 33;

    private static readonly SearchValues<char> ValueCharacters = SearchValues.Create("0123456789+-.");

    // How many more lines the last RINEX 2 epoch had than its satellites need.
    private int _lastSurplus;

    protected override void ReadBlock(TextRecord first)
    {
        List<TextRecord> body = [];
        while (Lines.NextUnless(StartsBlock) is { } line)
            body.Add(line);

        var (flag, count) = (0, 0);
        var isSound = Skipped.Try(first, "this epoch", () => (flag, count) = FlagAndCount(first));
        if (isSound && flag is > PowerFailureFlag and not SlipFlag)
        {
            if (body.Count < count || body.Count(line => line.Text != "") > count)
                first.Warn("this event is not followed by the number of lines that it announces");
            ApplyEvent(first, flag, body);
            return;
        }

        // Header records whose event line is lost still change the meaning of what follows.
        var headerRecords = body.FindAll(RinexLabels.IsObservationRecord);
        body.RemoveAll(headerRecords.Contains);
        if (isSound)
            Skipped.Try(first, "this epoch", () => ReadEpoch(first, flag, count, body));
        foreach (var record in headerRecords)
        {
            record.Warn("this header record stands among the observations, outside an event");
            Header.Add(record);
        }

        Header.EndRecords();
    }

    // A date in RINEX 2's columns, or an event with none.
    [GeneratedRegex(@"^( [ \d]\d){5}[ \d]{2}\d\.|^ {28}[2-5][ \d]{2}\d$")]
    private static partial Regex OldEpochLine();

    private bool StartsBlock(TextRecord line)
    {
        var isEpochLine = IsOld ? OldEpochLine().IsMatch(line.Text) : line.Text.StartsWith('>');
        return isEpochLine ? !RinexLabels.IsObservationRecord(line) : RinexLabels.StartsFile(line);
    }

    private void ReadEpoch(TextRecord epoch, int flag, int count, List<TextRecord> body)
    {
        var time = TimeOf(epoch);
        if (flag == SlipFlag)
        {
            // Cycle slips concern only the phases of the epoch that they follow.
            if (Epochs is not [.., var last] || last.Tag - time != 0)
                epoch.Warn("this epoch is flagged as a list of cycle slips, and is not used");
            return;
        }

        var lastWidth = body is [.., var end] ? end.Text.Length - (IsOld ? 0 : 3) : 0;
        if (Lines.MayBeCut && (lastWidth < 0 || lastWidth % Width is > 0 and < ValueWidth))
            WarnCutShort(epoch);
        else
            Add(epoch, time, IsOld ? OldRecords(epoch, count, body) : Records(epoch, count, body));
    }

    /// <summary>RINEX 3 and 4: a line to a satellite, which starts with its name.</summary>
    private List<SatelliteRecord> Records(TextRecord epoch, int count, List<TextRecord> body)
    {
        body.RemoveAll(line => line.Text == "");
        var named = body.Count(line => line.Text is [_, _, >= '0' and <= '9', ..]);
        if (body.Count != count && named != count)
            throw epoch.Damaged($"the epoch announces {count} satellites, and {body.Count} lines follow");

        List<SatelliteRecord> records = [];
        foreach (var line in body)
        {
            Skipped.Try(line, "this record", () =>
            {
                var satellite = Satellite(line, 1);
                var columns = Header.ColumnsOf(satellite.System, line);
                records.Add(Record(satellite, columns, at => Value(line, 4 + Width * at)));
                WarnOfSurplus(line, 3 + Width * columns.Count);
            });
        }

        return records;
    }

    /// <summary>RINEX 2: the epoch lists the satellites, and only its place says whose a line is.</summary>
    private List<SatelliteRecord> OldRecords(TextRecord epoch, int count, List<TextRecord> body)
    {
        var listLines = (count - 1) / OldSatellitesPerLine;
        var types = Header.ColumnsOf(Header.OnlySystem, epoch).Count;
        var rowsEach = 1 + (types - 1) / OldValuesPerLine;
        var expected = listLines + count * rowsEach;

        // A record's last line may be blank, so one blank line too many can hide an added line that shifts the values.
        // It is harmless at the end of the file, and in a file that has one after every epoch.
        var surplus = body.Count - expected;
        var mayBeShifted = surplus > 0 && rowsEach > 1 && surplus != _lastSurplus && !Lines.IsAtEnd;
        _lastSurplus = surplus;
        if (surplus < 0 || mayBeShifted || body.Skip(expected).Any(line => line.Text != ""))
            throw epoch.Damaged($"the epoch's {count} satellites need {expected} lines, and {body.Count} follow");

        List<TextRecord> lists = [epoch, .. body.Take(listLines)];
        var names = Enumerable.Range(0, count)
            .Select(i => (Line: lists[i / OldSatellitesPerLine], Column: ListColumn(i))).ToList();
        if (names.Exists(name => name.Line.Columns(name.Column + 2, name.Column + 2) == ""))
            throw epoch.Damaged($"the list of the epoch's {count} satellites is short, or out of its columns");

        List<SatelliteRecord> records = [];
        foreach (var (i, name) in names.Index())
        {
            var rows = body.GetRange(listLines + i * rowsEach, rowsEach);
            Skipped.Try(rows[0], "this record", () =>
            {
                var satellite = Satellite(name.Line, name.Column);
                records.Add(Record(satellite, Header.ColumnsOf(satellite.System, rows[0]),
                    at => Value(rows[at / OldValuesPerLine], 1 + Width * (at % OldValuesPerLine))));
                WarnOfSurplus(rows[^1], Width * (types - (rowsEach - 1) * OldValuesPerLine));
            });
        }

        return records;

        static int ListColumn(int index) => OldListColumn + 3 * (index % OldSatellitesPerLine);
    }

    private static void WarnOfSurplus(TextRecord line, int width)
    {
        if (line.Text.Length > width)
            line.Warn("this record has more values than the header has types, and the last are not used");
    }

    private static double Value(TextRecord line, int column)
    {
        var word = line.Columns(column, column + ValueWidth - 1);
        if (word == "")
            return double.NaN;

        // Its point has a fixed place, so a line that has slipped is not read as other numbers.
        var point = column + ValueWidth - 5;
        var isWhole = line.Text.Length >= point + 4 && line.Text[point] == '.' && line.Text[point + 3] != ' '
            && !word.AsSpan().ContainsAnyExcept(ValueCharacters);
        return isWhole
            ? line.Real(word, "a value")
            : throw line.Damaged($"{TextRecord.Quoted(word)} at column {column} is no value with three decimals in 14 columns");
    }
}
