using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>What the plain and the compact form of RINEX observations share: epoch lines, events and satellites' names.</summary>
/// <remarks>A damaged record or epoch is left out with a warning, and reading goes on.</remarks>
internal abstract class EpochReader(ObservationHeader header, LineReader lines)
{
    protected const int PowerFailureFlag = 1, SlipFlag = 6;

    private const int MovingFlag = 2, NewSiteFlag = 3;

    public SkippedRecords Skipped { get; } = new();

    protected ObservationHeader Header => header;

    protected LineReader Lines => lines;

    protected bool IsOld { get; } = header.Version < 3;

    protected List<ReceiverEpoch> Epochs { get; } = [];

    private int FlagColumn => IsOld ? 29 : 32;

    /// <summary>Reads the records that follow a header's first line, up to its end.</summary>
    public void ReadHeader(TextRecord first)
    {
        while (true)
        {
            var line = lines.NextFilled() ?? throw first.Damaged("the header has no end");
            if (RinexLabels.Of(line) == "END OF HEADER")
                break;
            header.Add(line);
        }

        header.EndRecords();
    }

    /// <summary>All epochs of observations, in the file's order.</summary>
    public List<ReceiverEpoch> ReadEpochs()
    {
        while (lines.NextFilled() is { } line)
        {
            if (lines.MayBeCut)
                WarnCutShort(line);
            else if (RinexLabels.StartsFile(line))
                ReadAppendedHeader(line);
            else
                ReadBlock(line);
        }

        return Epochs;
    }

    /// <summary>Reads the epoch or the event that should start with this line.</summary>
    protected abstract void ReadBlock(TextRecord first);

    protected (int Flag, int Count) FlagAndCount(TextRecord line)
    {
        if (line.Text[0] != (IsOld ? ' ' : '>'))
            throw line.Damaged(IsOld ? "an epoch should start here" : "an epoch should start here, with '>'");
        var flagText = line.Columns(FlagColumn, FlagColumn);
        var flag = flagText == "" ? 0 : line.Whole(flagText, "the epoch's flag");
        if (flag > SlipFlag)
            throw line.Damaged($"the epoch's flag is {flag}, and RINEX has 0 to {SlipFlag}");
        return (flag, line.Whole(line.Columns(FlagColumn + 1, FlagColumn + 3), "the epoch's number of satellites"));
    }

    protected Epoch TimeOf(TextRecord line) =>
        line.Calendar(line.Columns(2, FlagColumn - 1), header.Scale) + header.Lag;

    /// <summary>Flags 2 to 5. The time of an external event, flag 5, is of no use here.</summary>
    protected void ApplyEvent(TextRecord line, int flag, List<TextRecord> records)
    {
        // A file may open with an event that names the site of its own header.
        if (flag == MovingFlag || (flag == NewSiteFlag && Epochs.Count > 0))
            header.LeaveMarker(line);
        records.ForEach(header.Add);
        header.EndRecords();
    }

    protected void Add(TextRecord line, Epoch time, List<SatelliteRecord> records)
    {
        var counts = records.CountBy(record => (record.System, record.Prn)).ToDictionary();
        if (records.RemoveAll(record => counts[(record.System, record.Prn)] > 1) > 0)
            line.Warn("a satellite stands twice in this epoch, and both records are left out");
        Epochs.Add(new(time, line.Number, [.. records], header.Occupation));
    }

    /// <summary>The satellite whose three characters start in this column.</summary>
    protected (char System, int Prn) Satellite(TextRecord line, int column)
    {
        var system = line.Columns(column, column) is [var letter] ? letter : header.OnlySystem;
        return Enum.IsDefined((GnssSystem)system)
            ? (system, line.Whole(line.Columns(column + 1, column + 2), "a satellite's number"))
            : throw line.Damaged($"{TextRecord.Quoted(line.Columns(column, column + 2))} is no satellite");
    }

    /// <param name="valueAt">Zero or NaN for a missing one.</param>
    protected static SatelliteRecord Record((char System, int Prn) satellite, ObservationHeader.Columns columns, Func<int, double> valueAt)
    {
        var values = new double[columns.Kept.Length];
        for (var i = 0; i < values.Length; i++)
            values[i] = valueAt(columns.Kept[i]) is not 0 and var value ? value / columns.Divisors[i] : double.NaN;
        return new((GnssSystem)satellite.System, satellite.Prn, columns.Names, values);
    }

    protected static void WarnCutShort(TextRecord line) =>
        line.Warn("the file ends within this epoch, or with no line feed after it, so it is left out");

    /// <summary>Files that were joined end to end are read as one, each under its own header.</summary>
    private void ReadAppendedHeader(TextRecord line)
    {
        // A compact file has two lines before those of RINEX.
        while (RinexLabels.Of(line) != "RINEX VERSION / TYPE")
            line = lines.NextFilled() ?? throw line.Damaged("the header has no end");
        header.Restart(line);
        ReadHeader(line);
    }
}
