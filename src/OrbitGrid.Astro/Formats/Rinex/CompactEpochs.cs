using System.Buffers;
using System.Globalization;
using OrbitGrid.Astro.Gnss;

namespace OrbitGrid.Astro.Formats;

/// <summary>Epochs in Compact RINEX 1 and 3 (Hatanaka 2008).</summary>
/// <remarks>
/// An epoch line gives only the characters that have changed, with &amp; for a new blank. The receiver's clock follows, and then a line for
/// each satellite. A value, in thousandths, starts as "order&amp;value", and goes on as its differences in time, up to that order.
/// </remarks>
internal sealed class CompactEpochs(ObservationHeader header, LineReader lines) : EpochReader(header, lines)
{
    private const int HighestOrder = 9, ReservedColumn = 36;

    private static readonly SearchValues<char> FlagCharacters = SearchValues.Create("0123456789 &");

    private string _epochText = "";
    private Dictionary<(char, int), Series?[]> _series = [];

    // The index of the epoch that ends just before the next line, if one does.
    private int? _justRead;

    private int ListColumn => IsOld ? 33 : 42;

    protected override void ReadBlock(TextRecord first)
    {
        var previous = _justRead;
        _justRead = null;
        var isInFull = IsInFull(first);
        var isEpochLine = false;
        try
        {
            var line = Expanded(first, isInFull);
            var (flag, count) = FlagAndCount(line);
            if (flag > PowerFailureFlag && isInFull)
            {
                ReadEvent(line, flag, count);
                return;
            }

            var time = TimeOf(line);
            if (flag > PowerFailureFlag || line.Text.TrimEnd().Length > ListColumn - 1 + 3 * count)
                throw line.Damaged("the epoch's flag or its number of satellites is wrong");
            var satellites = Enumerable.Range(0, count).Select(i => Satellite(line, ListColumn + 3 * i)).ToList();
            if (!IsOld && line.Columns(ReservedColumn, ListColumn - 1) != "")
                throw line.Damaged("the list of satellites is out of its columns");
            isEpochLine = true;
            if (Records(line, satellites) is not { } records)
            {
                WarnCutShort(line);
                return;
            }

            _justRead = Epochs.Count;
            Add(line, time, records);
        }
        catch (InvalidDataException error)
        {
            // A lost or added line shows only at the next epoch line, and has spoilt the epoch before that.
            if (!isEpochLine && !isInFull && previous is { } spoilt)
            {
                first = first with { Number = Epochs[spoilt].Line };
                Epochs.RemoveAt(spoilt);
            }

            SkipToFullEpoch(first, error);
        }
    }

    private bool IsInFull(TextRecord line) => line.Text.StartsWith(IsOld ? '&' : '>');

    /// <summary>
    /// Differences cannot be decoded after a break, so nothing can be read until the series start anew.
    /// </summary>
    private void SkipToFullEpoch(TextRecord from, InvalidDataException error)
    {
        _epochText = "";
        while (Lines.NextUnless(line => IsInFull(line) || RinexLabels.StartsFile(line)) is not null)
            continue;
        Skipped.Add(from, $"everything from here to line {Lines.Number}", error);
    }

    private void ReadEvent(TextRecord line, int flag, int count)
    {
        List<TextRecord> records = [];
        while (records.Count < count && Lines.Next() is { } record)
            records.Add(record);
        if (flag != SlipFlag)
            ApplyEvent(line, flag, records);
    }

    private TextRecord Expanded(TextRecord line, bool isInFull)
    {
        if (isInFull)
        {
            _epochText = "";
            _series.Clear();
        }
        else if (_epochText == "")
        {
            throw line.Damaged("the first epoch is not written in full");
        }

        var characters = _epochText.PadRight(line.Text.Length).ToCharArray();
        foreach (var (at, changed) in line.Text.Index().Where(one => one.Item != ' '))
            characters[at] = changed == '&' ? ' ' : changed;
        _epochText = new(characters);
        return line with { Text = _epochText };
    }

    /// <summary>Null if the file ends among them.</summary>
    private List<SatelliteRecord>? Records(TextRecord epoch, List<(char System, int Prn)> satellites)
    {
        if (Lines.Next() is not { } clock)
            return null;
        if (!clock.Text.TrimStart().All(character => char.IsAsciiDigit(character) || character is '-' or '&'))
            throw clock.Damaged("the receiver's clock offset, or a blank line, should follow the epoch line");

        List<SatelliteRecord> records = [];
        Dictionary<(char, int), Series?[]> continued = [];
        foreach (var satellite in satellites)
        {
            if (Lines.Next() is not { } line)
                return null;
            try
            {
                var columns = Header.ColumnsOf(satellite.System, epoch);
                if (Lines.MayBeCut && line.Text.Count(' ') < columns.Count)
                    return null;
                var series = _series.GetValueOrDefault(satellite);
                if (series?.Length != columns.Count)
                    series = new Series?[columns.Count];
                Advance(series, line);
                continued[satellite] = series;
                records.Add(Record(satellite, columns, at => series[at]?.Value / 1000.0 ?? double.NaN));
            }
            catch (InvalidDataException error)
            {
                // The satellite's series are not continued, so its records are left out until they start anew.
                Skipped.Add(line, "this record", error);
            }
        }

        _series = continued;
        return records;
    }

    private static void Advance(Series?[] series, TextRecord line)
    {
        var rest = line.Text.AsSpan();
        foreach (ref var one in series.AsSpan())
        {
            var length = rest.IndexOf(' ') is >= 0 and var blank ? blank : rest.Length;
            var word = rest[..length];
            rest = rest[Math.Min(length + 1, rest.Length)..];
            if (word.IsEmpty)
                one = null;
            else if (word is [>= '0' and <= (char)('0' + HighestOrder), '&', ..])
                one = new(word[0] - '0', Number(word[2..], line));
            else
                (one ?? throw line.Damaged("a difference follows no first value")).Add(Number(word, line));
        }

        if (rest.Length > 2 * series.Length || rest.ContainsAnyExcept(FlagCharacters))
            throw line.Damaged("the values are followed by more than their flags");
    }

    private static long Number(ReadOnlySpan<char> word, TextRecord line) =>
        long.TryParse(word, NumberStyles.AllowLeadingSign, null, out var number)
            ? number
            : throw line.Damaged($"{TextRecord.Quoted(word.ToString())} is not a whole number");

    private sealed class Series(int order, long first)
    {
        private readonly long[] _differences = [first, .. new long[order]];
        private int _reached;

        public long Value => _differences[0];

        public void Add(long difference)
        {
            _reached = Math.Min(_reached + 1, order);
            _differences[_reached] = difference;
            for (var k = _reached; k > 0; k--)
                _differences[k - 1] += _differences[k];
        }
    }
}
