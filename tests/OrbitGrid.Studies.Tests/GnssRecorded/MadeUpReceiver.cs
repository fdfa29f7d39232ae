using System.Globalization;
using System.Text;
using OrbitGrid.Astro;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Astro.Tracking;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Random;
using OrbitGrid.Studies.Common;
using OrbitGrid.Studies.GnssRecorded;

namespace OrbitGrid.Studies.Tests;

/// <summary>A receiver's files, simulated in the inertial frame with none of the study's own geometry.</summary>
internal sealed record MadeUpReceiver
{
    private const double Gamma = 1575.42 * 1575.42 / (1227.6 * 1227.6);

    private static readonly Epoch Start = Epoch.Parse("2020-07-21T00:00:00 GPS");
    private static readonly StudyContext Context = new();
    private static readonly SkyTable Sky = new EarthEnvironment(new SpacecraftParameters(), Context).Sky();

    // They hold for two hours to each side of their reference.
    private static readonly BroadcastOrbit[] Orbits = [.. NominalConstellations.Of(GnssSystem.Gps).Select(orbit => orbit with
    {
        Reference = Start + 7184,
        Eccentricity = 0.01,
        ClockBias = 1e-5 * (orbit.Prn - 15),
        ClockDrift = 1e-12 * orbit.Prn,
        GroupDelays = (1e-9 * (orbit.Prn - 15), 0),
    })];

    public Site Ground { get; init; }

    public double HeightM { get; init; } = 500e3;

    public double DragAreaM2 { get; init; } = 1;

    public int Epochs { get; init; } = 360;

    public double Interval { get; init; } = 10;

    public int Version { get; init; } = 3;

    public (double White, double Correlated, double TimeS, double Bias) Noise { get; init; } = (0.5, 0, 100, 0);

    public bool HasDoppler { get; init; }

    /// <summary>The receiver's lead in seconds, by epoch.</summary>
    public Func<int, double> Clock { get; init; } = _ => 0;

    /// <summary>Whether the clock's lead goes into the tags, and the measurements are made on the whole second.</summary>
    public bool SamplesOnTime { get; init; }

    /// <summary>By epoch and satellite: metres to add; NaN for no signal.</summary>
    public Func<int, int, double> Error { get; init; } = (_, _) => 0;

    /// <summary>By seconds from the start and satellite: the ionosphere's delay on L1, in metres.</summary>
    public Func<double, int, double> Ionosphere { get; init; } = (_, _) => 0;

    public double DopplerNoiseMS { get; init; } = 0.02;

    /// <summary>Along the track, at the middle epoch.</summary>
    public double BurnMS { get; init; }

    public long Seed { get; init; } = 1;

    public static string Navigation
    {
        get
        {
            var text = new StringBuilder(Header("     3.04           N: GNSS NAV DATA    G: GPS", "RINEX VERSION / TYPE"))
                .Append(Header("SIMULATED: a nominal constellation, not a real one", "COMMENT")).Append(Header("", "END OF HEADER"));
            foreach (var o in Orbits)
            {
                double[] fields =
                [
                    o.ClockBias, o.ClockDrift, 0, 1, 0, 0, o.MeanAnomaly, 0, o.Eccentricity, 0, o.SqrtSemiMajorAxis,
                    o.Reference.GpsSecondsOfWeek,
                    0, o.NodeLongitude, 0, o.Inclination, 0, o.ArgumentOfPerigee, o.NodeRate, 0, 0, o.Reference.GpsWeek, 0, 2, 0,
                    o.GroupDelays.First, 1, o.Reference.GpsSecondsOfWeek, 4,
                ];
                text.Append($"G{o.Prn:00} 2020 07 21 01 59 44");
                foreach (var (i, value) in fields.Index())
                    text.Append((i + 1) % 4 == 0 ? "\n    " : "")
                        .Append(value.ToString("0.000000000000E+00", CultureInfo.InvariantCulture).PadLeft(19));
                text.Append('\n');
            }

            return text.ToString();
        }
    }

    public RecordedParameters Parameters => new()
    {
        ObservationFile = Text(Observations()),
        NavigationFile = Text(Navigation),
        TruthFile = Ground is null ? Text(Truth()) : null,
    };

    public static string Header(string content, string label) => $"{content,-60}{label}\n";

    public string Truth(int every = 1)
    {
        var states = States().Select((state, epoch) => (Start + epoch * Interval, state)).ToList();
        var burn = BurnMS == 0 ? states.Count : Epochs / 2;
        return OemWriter.Write("SIMULATED", TimeScale.Gps, [.. new[] { states[..burn], states[burn..] }.Where(part => part is not [])
            .Select(part => part.Where((_, i) => i % every == 0 || i == part.Count - 1).ToList())]);
    }

    public string Observations()
    {
        string[] types = [.. (Version == 2 ? "C1 P2 D1" : "C1C C2W D1C").Split(' ').Take(HasDoppler ? 3 : 2)];
        var place = Ground?.Itrf ?? default;
        var text = new StringBuilder(Header($"     {Version}.00           OBSERVATION DATA    G", "RINEX VERSION / TYPE"))
            .Append(Header("SIMULATED, not real", "COMMENT"))
            .Append(Header($"{place.X,14:F4}{place.Y,14:F4}{place.Z,14:F4}", "APPROX POSITION XYZ"))
            .Append(Version == 2 ? Header($"{types.Length,6}{string.Concat(types.Select(type => $"{type,6}"))}", "# / TYPES OF OBSERV")
                : Header($"G{types.Length,5} {string.Join(' ', types)}", "SYS / # / OBS TYPES"))
            .Append(Header("", "END OF HEADER"));
        Dictionary<int, (int Epoch, double Correlated, double Bias)> lasting = [];
        foreach (var (epoch, state) in States().Index())
        {
            List<(int Prn, string Values)> records = [];
            foreach (var orbit in Orbits.Where(orbit => !double.IsNaN(Error(epoch, orbit.Prn))))
            {
                if (Measure(orbit, epoch, state) is not var (range, rate))
                    continue;
                var z = new double[4];
                new RandomStream(Seed, epoch, $"{orbit.Prn}").FillNormal(z);
                var keeps = Elementary.Exp(-Interval / Noise.TimeS);
                var own = lasting[orbit.Prn] = lasting.TryGetValue(orbit.Prn, out var last) && last.Epoch == epoch - 1
                    ? (epoch, keeps * last.Correlated + Math.Sqrt(1 - keeps * keeps) * z[1], last.Bias)
                    : (epoch, z[1], z[2]);
                range += Noise.White * z[0] + Noise.Correlated * own.Correlated + Noise.Bias * own.Bias + Error(epoch, orbit.Prn);
                var seconds = epoch * Interval;
                var delay = Light.Speed * orbit.GroupDelays.First + Ionosphere(seconds, orbit.Prn);
                rate -= Ionosphere(seconds + 0.5, orbit.Prn) - Ionosphere(seconds - 0.5, orbit.Prn);
                rate += DopplerNoiseMS * z[3];
                double[] values = [range + delay, range + Gamma * delay, -rate * 1575.42e6 / Light.Speed];
                records.Add((orbit.Prn, string.Concat(values.Take(types.Length).Select(value => $"{value,14:F3}  ")).TrimEnd()));
            }

            if (records is not [])
                Write(text, new DateTime(2020, 7, 21)
                    .AddTicks((long)Math.Round(1e7 * (epoch * Interval + (SamplesOnTime ? Clock(epoch) : 0)))), records);
        }

        return text.ToString();
    }

    private static DataFile Text(string content) => new("made-up.txt", Encoding.UTF8.GetBytes(content));

    private void Write(StringBuilder text, DateTime tag, List<(int Prn, string Values)> records)
    {
        var time = $"{tag:MM dd HH mm} {tag:ss.fffffff}  0{records.Count,3}";
        if (Version > 2)
        {
            text.Append($"> {tag:yyyy} {time}\n").AppendJoin("", records.Select(record => $"G{record.Prn:00}{record.Values}\n"));
            return;
        }

        text.Append($" {tag:yy} {time}")
            .AppendJoin($"\n{"",32}", records.Chunk(12).Select(row => string.Concat(row.Select(record => $"G{record.Prn,2}"))))
            .Append('\n').AppendJoin("", records.Select(record => $"{record.Values}\n"));
    }

    private GcrfState[] States()
    {
        if (Ground is not null)
            return [.. Enumerable.Range(0, Epochs)
                .Select(epoch => Sky.Rotation(Start + epoch * Interval).ToGcrf(new(Ground.Itrf, default)))];
        var p = new SpacecraftParameters { Epoch = Start, GravityDegree = 70, DragAreaM2 = DragAreaM2, MassKg = 500, SrpAreaM2 = 2 };
        var before = Fly(p, new KeplerElements(Earth.Radius + HeightM, 0.001, 1.5, 0, 0, 0).ToState(Earth.Gm), Epochs / 2 + 1);
        var burnt = before[^1] with { Velocity = before[^1].Velocity + before[^1].Velocity.Unit * BurnMS };
        return [.. before[..^1], .. Fly(p with { Epoch = Start + Epochs / 2 * Interval }, burnt, Epochs - Epochs / 2)];

        GcrfState[] Fly(SpacecraftParameters craft, GcrfState start, int count) =>
            Propagation.Sample(
                craft.Forces(count * Interval, Context), craft.Craft(count * Interval, Context), start, Interval, count, default);
    }

    private (double Range, double Rate)? Measure(BroadcastOrbit orbit, int epoch, GcrfState state)
    {
        const double Step = 0.05;
        var lag = SamplesOnTime ? 0 : -Clock(epoch);
        return At(lag) is { } range && At(lag + Step) - At(lag - Step) is { } change
            ? (range + Light.Speed * Clock(epoch), change / (2 * Step) + 30)
            : null;

        double? At(double after)
        {
            var time = Start + epoch * Interval + after;
            var receiver = Ground is not null ? Sky.Rotation(time).ToGcrf(new(Ground.Itrf, default)).Position
                : state.Position
                    + state.Velocity * after - state.Position * (Earth.Gm / Elementary.Pow(state.Position.Norm, 3) * after * after / 2);
            Vec3 line = default;
            for (var pass = 0; pass < 4; pass++)
            {
                var sent = time - line.Norm / Light.Speed;
                line = Sky.Rotation(sent).GcrfToItrf.TransposeTimes(orbit.StateAt(sent).Position) - receiver;
            }

            var elevation = Ground?.Angles(Sky.Rotation(time).GcrfToItrf * line).Elevation ?? Math.PI / 2 - line.AngleTo(receiver);
            return elevation < 0.15 ? null
                : line.Norm - Light.Speed * orbit.StateAt(time - line.Norm / Light.Speed).ClockBias
                + (Ground is null ? 0 : Media.HopfieldGoad(Weather.Standard(Ground.Height), elevation, 2e7).Delay);
        }
    }
}
