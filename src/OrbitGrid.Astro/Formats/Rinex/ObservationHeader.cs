using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Astro.Formats;

/// <summary>What the header of a RINEX observation file says. Lines within the data may change it.</summary>
internal sealed class ObservationHeader
{
    // RINEX 2 has one list of types for all systems.
    private const char AnySystem = '*';
    private const int MostTypes = 200;

    private readonly Dictionary<char, List<string>> _types = [];
    private readonly Dictionary<char, int> _promised = [];
    private readonly Dictionary<(char System, string? Type), double> _divisors = [];
    private readonly Dictionary<char, Columns> _columns = [];
    private char _continued;
    private (char System, double Divisor) _scaled;
    private Vec3 _marker, _antennaOffset;
    private bool _hasOwnMarker;

    public ObservationHeader(TextRecord first)
    {
        Version = first.Real(first.Columns(1, 9), "the version");
        if (Version is < 2 or >= 5)
            throw first.Error($"RINEX {Version} is not supported. Use version 2, 3 or 4");
        if (first.Columns(21, 21) != "O")
            throw first.Error($"this is RINEX {TextRecord.Quoted(first.Columns(21, 40))}. Give an observation file");
        OnlySystem = first.Columns(41, 41) is [not 'M' and var letter] ? letter : 'G';
        SetTimeSystem(OnlySystem switch { 'R' => "GLO", 'C' => "BDT", _ => "GPS" }, first);
    }

    public double Version { get; }

    /// <summary>That of a satellite whose letter is blank.</summary>
    public char OnlySystem { get; }

    public string MarkerName { get; private set; } = "";

    /// <summary>Where the antenna stands, by the lines read so far. It is a new object after each change.</summary>
    public Occupation Occupation { get; private set; } = new(0, null);

    /// <summary>The line that announces the last epoch, and that epoch; null if there is none.</summary>
    public (TextRecord Line, Epoch Time)? AnnouncedEnd { get; private set; }

    public TimeScale Scale { get; private set; }

    /// <summary>That scale less the file's time.</summary>
    public int Lag { get; private set; }

    /// <summary>Applies one record. One that is neither used nor known to be irrelevant draws a warning.</summary>
    public void Add(TextRecord line)
    {
        switch (RinexLabels.Of(line))
        {
            case "MARKER NAME":
                SetMarkerName(line);
                break;
            case "APPROX POSITION XYZ":
                _hasOwnMarker = true;
                SetAntenna(line, Three(line), _antennaOffset);
                break;
            case "ANTENNA: DELTA H/E/N":
                var (up, east, north) = Three(line);
                SetAntenna(line, _marker, new(east, north, up));
                break;
            case "ANTENNA: DELTA X/Y/Z" or "CENTER OF MASS: XYZ":
                if (Three(line) != default)
                    line.Warn("an offset in a vehicle's axes is not applied, so the position found is the antenna's");
                break;
            case "TIME OF FIRST OBS":
                if (line.Columns(49, 51) != "")
                    SetTimeSystem(line.Columns(49, 51), line);
                break;
            case "TIME OF LAST OBS":
                new SkippedRecords().Try(line, "this record",
                    () => AnnouncedEnd = (line, line.Calendar(line.Columns(1, 43), Scale) + Lag));
                break;
            case "# / TYPES OF OBSERV":
                AddTypes(line, AnySystem, line.Columns(1, 6));
                break;
            case "SYS / # / OBS TYPES":
                AddTypes(line, line.Text[0], line.Columns(2, 6));
                break;
            case "SYS / SCALE FACTOR":
                AddDivisors(line, line.Text[0], line.Columns(3, 6), line.Columns(11, 60));
                break;
            case "OBS SCALE FACTOR":
                AddDivisors(line, AnySystem, line.Columns(1, 6), line.Columns(13, 60));
                break;
            case "SYS / DCBS APPLIED":
                if (line.Columns(3, 60) != "")
                    line.Warn("code biases have been applied to this file, so a group delay may be applied twice");
                break;
            case "SIGNAL STRENGTH UNIT":
                if (line.Columns(1, 20).ToUpperInvariant().Replace("-", "") != "DBHZ")
                    line.Warn("signal strengths are taken to be in dB-Hz, which is not the unit named here");
                break;
            default:
                RinexLabels.WarnUnlessIrrelevant(line, RinexLabels.IrrelevantToObservations);
                break;
        }
    }

    /// <summary>The antenna has left its marker, so its position is unknown until a record gives it.</summary>
    public void LeaveMarker(TextRecord line)
    {
        _marker = default;
        Occupation = new(line.Number, null);
    }

    /// <summary>
    /// Marks the end of a group of records. A marker named after it does not have this one's position.
    /// </summary>
    public void EndRecords() => _hasOwnMarker = false;

    /// <summary>Starts the header of a further file that was appended to this one.</summary>
    public void Restart(TextRecord first)
    {
        var next = new ObservationHeader(first);
        if (next.Version != Version || next.OnlySystem != OnlySystem)
            throw first.Error("a file of another RINEX version or system starts here. Give the files one at a time");
        Scale = next.Scale;
        Lag = next.Lag;
        AnnouncedEnd = null;
        _divisors.Clear();
        _columns.Clear();
    }

    public Columns ColumnsOf(char system, TextRecord line)
    {
        if (_columns.TryGetValue(system, out var known))
            return known;
        var key = Version < 3 ? AnySystem : system;
        if (!_types.TryGetValue(key, out var types) || types.Count != _promised[key])
            throw line.Damaged($"the header has no whole list of observation types for the system {TextRecord.Quoted($"{system}")}");
        int[] kept = [.. Enumerable.Range(0, types.Count).Where(at => types[at][0] is 'C' or 'P' or 'D' or 'S')];

        // RINEX 3.02 alone gives BeiDou's B1I the band number that B1C has since.
        var names = Array.ConvertAll(kept, at => system == 'C' && Version is > 3.015 and < 3.025 ? types[at].Replace('1', '2') : types[at]);
        return _columns[system] = new(types.Count, kept, names, Array.ConvertAll(kept,
            at => _divisors.GetValueOrDefault((key, types[at]), _divisors.GetValueOrDefault((key, null), 1))));
    }

    /// <summary>Zero, which stands for unknown, if the record is blank or damaged.</summary>
    private static Vec3 Three(TextRecord line)
    {
        var words = (line with { Text = line.Columns(1, 60) }).Words();
        Vec3 values = default;
        if (words.Length == 0)
            return values;
        new SkippedRecords().Try(line, "this record", () => values = words is [var x, var y, var z]
            ? new(line.Real(x, "the first value"), line.Real(y, "the second"), line.Real(z, "the third"))
            : throw line.Damaged("it needs three numbers"));
        return values;
    }

    private void SetMarkerName(TextRecord line)
    {
        var name = line.Columns(1, 60);
        if (MarkerName != "" && name != MarkerName && !_hasOwnMarker)
            LeaveMarker(line);
        MarkerName = name;
    }

    private void SetAntenna(TextRecord line, Vec3 marker, Vec3 offset)
    {
        if (marker == _marker && offset == _antennaOffset)
            return;
        _marker = marker;
        _antennaOffset = offset;
        Vec3? antenna = marker == default
            ? null
            : marker + Tracking.Site.FromItrf(marker).ItrfToLocal.TransposeTimes(offset);
        Occupation = new(line.Number, antenna);
    }

    private void SetTimeSystem(string name, TextRecord line) => (Scale, Lag) = name switch
    {
        "GPS" or "GAL" or "QZS" or "IRN" => (TimeScale.Gps, 0),
        "BDT" => (TimeScale.Gps, BroadcastOrbit.BeidouLag),
        "GLO" or "UTC" => (TimeScale.Utc, 0),
        _ => throw line.Error($"the time system {TextRecord.Quoted(name)} is not supported. Use GPS, GAL, BDT, QZS, IRN or GLO"),
    };

    private void AddTypes(TextRecord line, char system, string count)
    {
        if (count != "")
        {
            _continued = system;
            _types[system] = [];
            _promised[system] = line.Whole(count, "the number of types");
        }

        if (!_types.TryGetValue(_continued, out var types) || _promised[_continued] is 0 or > MostTypes)
            throw line.Damaged($"a list of types must start with their number, from 1 to {MostTypes}");
        foreach (var type in (line with { Text = line.Columns(7, 60) }).Words())
        {
            // Phases, ionospheric phase delays, channel numbers and Transit's Doppler are known, and not used.
            if (!"CPDSLIXT".Contains(type[0]) || type.Length > 3 || types.Contains(type))
                line.Warn("an observation type here is unknown or repeated, and its values are not used");
            types.Add(type);
        }

        _columns.Clear();
    }

    /// <param name="factor">Empty on a line that continues the list of types.</param>
    /// <param name="typeList">Empty for all types.</param>
    private void AddDivisors(TextRecord line, char system, string factor, string typeList)
    {
        if (factor != "")
            _scaled = (system, Math.Max(1, line.Whole(factor, "the factor")));
        var isForThisVersion = Version < 3 ? _scaled.System == AnySystem : Enum.IsDefined((GnssSystem)_scaled.System);
        if (!isForThisVersion)
            line.Warn("this scale factor is not in the form of the file's version, and is not applied");
        foreach (var type in (line with { Text = typeList }).Words().DefaultIfEmpty())
            _divisors[(_scaled.System, type)] = _scaled.Divisor;
        _columns.Clear();
    }

    /// <summary>How many values a record has, and those of them that are kept: all but the phases.</summary>
    internal sealed record Columns(int Count, int[] Kept, string[] Names, double[] Divisors);
}
