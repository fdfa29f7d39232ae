using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>One record of a navigation file: rows of four fields 19 columns wide, the very first of which is its time.</summary>
/// <param name="Type">EPH, or in RINEX 4 also STO, EOP or ION.</param>
/// <param name="Message">Such as LNAV; empty before RINEX 4.</param>
internal sealed record RinexRecord(TextRecord Start, string Type, GnssSystem System, int Prn, string Message, int Indent)
{
    private const int Width = 19;

    // Bits of Galileo's data sources: the message is F/NAV; the clock is that of E5a with E1; or that of E5b with E1.
    private const int FnavSource = 1 << 1, E5AClock = 1 << 8, E5BClock = 1 << 9;

    public List<TextRecord> Rows { get; } = [];

    public bool IsKeplerian =>
        Type == "EPH" && System is not (GnssSystem.Glonass or GnssSystem.Sbas) && Message != "L1NV";

    public string Kind => $"{System.ToString().ToUpperInvariant()} {(Type == "EPH" ? Message : Type)}".TrimEnd();

    public Epoch Epoch
    {
        get
        {
            var row = Row(0);
            var clock = row.Calendar(row.Columns(Indent + (Indent == 3 ? 0 : 1), Indent + Width),
                System == GnssSystem.Glonass ? TimeScale.Utc : TimeScale.Gps);
            return clock + (System == GnssSystem.Beidou ? BroadcastOrbit.BeidouLag : 0);
        }
    }

    /// <summary>A field that the record must have. A blank one counts as zero, with a warning.</summary>
    public double this[int row, int column]
    {
        get
        {
            var line = Row(row);
            if (line.Text.Length <= Indent + column * Width)
                throw line.Damaged($"the line ends before field {column + 1}");
            var value = Optional(row, column);
            if (value is null)
                line.Warn("a blank field of this line is taken as zero");
            return value ?? 0;
        }
    }

    /// <summary>
    /// Throws unless the record has as many rows as its kind does, since a lost or added row shifts the rest.
    /// </summary>
    public void CheckRows()
    {
        var (least, most) = (Type, System, Message) switch
        {
            ("STO", _, _) => (2, 2),
            ("EOP", _, _) => (3, 3),
            ("ION", _, _) => (System == GnssSystem.Gps ? 3 : 1, System == GnssSystem.Gps ? 3 : 8),
            (_, GnssSystem.Glonass, "" or "FDMA") => (4, 5),
            (_, GnssSystem.Sbas, "" or "SBAS") => (4, 4),
            (_, GnssSystem.Glonass, "L1OC" or "L3OC") or (_, GnssSystem.Navic, "L1NV") => (8, 10),
            (_, _, "") or (_, GnssSystem.Galileo, "INAV" or "FNAV") or (_, GnssSystem.Beidou, "D1" or "D2") => (8, 8),
            (_, GnssSystem.Gps or GnssSystem.Qzss or GnssSystem.Navic, "LNAV") => (8, 8),
            (_, GnssSystem.Gps or GnssSystem.Qzss, "CNAV") or (_, GnssSystem.Beidou, "CNV3") => (9, 9),
            (_, GnssSystem.Gps or GnssSystem.Qzss, "CNV2") or (_, GnssSystem.Beidou, "CNV1" or "CNV2") => (10, 10),
            _ => throw Start.Damaged($"the message {TextRecord.Quoted(Message)} is not known for {System}"),
        };
        _ = Row(least - 1);
        if (Rows.Count > most)
            throw Start.Damaged($"the record has {Rows.Count} lines, where its kind has {most}");
        foreach (var row in Rows.Where(row => row.Text.Length > Indent + 4 * Width))
            throw row.Damaged("the line runs past its fourth field");
    }

    public TextRecord Row(int row) => row < Rows.Count ? Rows[row] : throw Start.Damaged("the record that starts here is cut short");

    /// <summary>Null if it is no orbit of a navigation satellite, as in the records of zeros that some receivers log.</summary>
    public BroadcastOrbit? ToOrbit()
    {
        var isCnav = Message is "CNAV" or "CNV1" or "CNV2" or "CNV3";
        var isBeidou = System == GnssSystem.Beidou;
        _ = Row(isCnav ? 8 : 7);

        // The week field has several conventions, so the week is the one that puts the ephemeris nearest to its clock.
        var (clock, lag) = (Epoch, isBeidou ? BroadcastOrbit.BeidouLag : 0);
        var ahead = isCnav && !isBeidou ? 0 : Math.IEEERemainder(this[3, 0] - (clock - lag).GpsSecondsOfWeek, Epoch.SecondsPerWeek);
        var orbit = new BroadcastOrbit
        {
            System = System,
            Prn = Prn,
            IsCnav = isCnav,
            IsFnav = System == GnssSystem.Galileo && (Message == "" ? HasFnavClock() : Message == "FNAV"),
            SentAfterReferenceS =
                isCnav ? 0 : Math.IEEERemainder((Optional(7, 0) ?? 0) - this[3, 0], Epoch.SecondsPerWeek),
            Health = Health(),
            Reference = clock + ahead,
            ClockReference = -ahead,
            ClockBias = this[0, 1],
            ClockDrift = this[0, 2],
            ClockDriftRate = Optional(0, 3) ?? 0,
            SemiMajorAxisRate = isCnav ? this[1, 0] : 0,
            MeanMotionOffset = this[1, 2],
            MeanAnomaly = this[1, 3],
            Eccentricity = this[2, 1],
            SqrtSemiMajorAxis = this[2, 3],
            NodeLongitude = this[3, 2],
            Inclination = this[4, 0],
            ArgumentOfPerigee = this[4, 2],
            NodeRate = this[4, 3],
            InclinationRate = this[5, 0],
            MeanMotionRate = isCnav ? this[5, 1] : 0,
            Corrections = (new(this[2, 0], this[2, 2]), new(this[4, 1], this[1, 1]), new(this[3, 1], this[3, 3])),
            GroupDelays = isCnav ? default : (this[6, 2], System == GnssSystem.Gps ? 0 : Optional(6, 3) ?? 0),
            IsTilted = isBeidou && Prn is <= 5 or >= 59,
        };
        return orbit is { SqrtSemiMajorAxis: >= 2530 and <= 8192, Eccentricity: >= 0 and < 0.5 }
            && orbit.StateAt(orbit.Reference + orbit.Validity.Until) is
            {
                Position.Norm: < 1e8, Velocity.Norm: < 1e4,
                ClockBias: > -1 and < 1
            } ? orbit : null;
    }

    /// <summary>Null if the field is blank.</summary>
    private double? Optional(int row, int column)
    {
        var line = Row(row);
        var end = Indent + (column + 1) * Width;
        var word = line.Columns(end - Width + 1, end);
        if (word == "")
            return null;

        // A number ends in its field's last column. One that does not may have lost digits or its exponent.
        return line.Columns(end, end) != ""
            ? line.Real(word, $"field {column + 1}")
            : throw line.Damaged($"field {column + 1}, {TextRecord.Quoted(word)}, does not end in column {end}");
    }

    private bool HasFnavClock()
    {
        var sources = (int)this[5, 1];
        return (sources & E5BClock) == 0 && (sources & (FnavSource | E5AClock)) != 0;
    }

    // CNAV has a bit for each of L1, L2 and L5, in that order from the top.
    private int Health() => (System, Message) switch
    {
        (GnssSystem.Beidou, "CNV1" or "CNV2") => (int)this[8, 1],
        (GnssSystem.Beidou, "CNV3") => (int)this[7, 1],
        (_, "CNAV") => (int)this[6, 1] & 4,
        _ => (int)this[6, 1],
    };
}
