using OrbitGrid.Astro.Bodies;
using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Ephemerides;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Common;

/// <summary>Turns a study's data files into models, shared between runs, with the errors and warnings that go with them.</summary>
internal readonly struct EarthEnvironment(SkyParameters files, StudyContext context)
{
    private DataFile? FieldFile => (files as EarthParameters)?.GravityFile;

    private CentralBody Body => (files as SpacecraftParameters)?.Body ?? CentralBody.Earth;

    /// <summary>Earth orientation, Sun and Moon, for a caller that does not know its span yet.</summary>
    public SkyTable Sky()
    {
        var shared = context;
        return context.Shared((Eop: files.EopFile, Ephemeris: files.EphemerisFile), key =>
        {
            var eop = key.Eop is null ? EopTable.BuiltIn : ReadEop(key.Eop, shared);
            var ephemeris = key.Ephemeris is null ? De405.BuiltIn : ReadEphemeris(key.Ephemeris, shared);
            var sky = new SkyTable(eop, ephemeris);
            return new Sized<SkyTable>(sky, sky.Table.MaxBytes);
        }).Value;
    }

    /// <summary>Earth orientation, Sun and Moon, checked to cover a span, which may run backwards.</summary>
    /// <param name="epochParameter">The property to blame when the epoch is outside the ephemeris.</param>
    /// <param name="durationParameter">The property to blame when only the end is.</param>
    public SkyTable Sky(Epoch epoch, double durationS, string epochParameter = "Epoch", string durationParameter = "DurationS")
    {
        var sky = Sky();
        var end = epoch + durationS;
        if (!sky.Covers(epoch))
            throw OutsideEphemeris(epochParameter, $"The epoch {epoch}", sky.Ephemeris, "Choose an epoch within it");
        if (!sky.Covers(end))
            throw OutsideEphemeris(durationParameter, $"The run's end, {Day(end)},", sky.Ephemeris, "Shorten the run");
        if (sky.Eop.Warning is { } warning)
            context.Warn(warning);
        if (sky.Ephemeris is ChebyshevEphemeris { Warning: { } cutShort })
            context.Warn(cutShort);
        var (earliest, latest) = durationS < 0 ? (end, epoch) : (epoch, end);
        if (sky.Eop.IsPredicted(earliest, latest) && sky.Eop.FirstPredicted is { } predicted)
        {
            context.Warn($"The Earth orientation of {sky.Eop.Name} is predicted from {Day(predicted.Epoch)} on, and "
                + "some runs use that part. A prediction is off by about 1 m at the equator after three weeks, and "
                + "10 m after a year. If that matters, set eop_file to a newer finals2000A file.");
        }

        if (!sky.Eop.Covers(epoch) || !sky.Eop.Covers(end))
        {
            context.Warn($"Some runs lie outside {sky.Eop.Name} ({Day(sky.Eop.First)} to {Day(sky.Eop.Last)}), so its nearest Earth "
                + "orientation is held. The Earth's angle may be off by about a second of rotation: 0.5 km at the equator, and metres "
                + "a day in a low orbit. Set eop_file to an IERS C04 or finals2000A file that covers the runs.");
        }

        return sky;
    }

    /// <summary>The whole gravity field, checked to be the central body's.</summary>
    public GravityField Field()
    {
        if (FieldFile is not { } file)
            return Body.IsMoon ? GravityField.Lunar4 : GravityField.Egm96;
        var field = context.Shared(file, static file =>
        {
            var read = GravityFile.Read(file.ReadText(), file.Name);
            return new Sized<GravityField>(read, 16L * Harmonics.Index(read.Static.Degree + 1, 0) + 64L * read.VariableTerms.Count);
        }).Value;
        foreach (var warning in field.Warnings)
            context.Warn(warning);
        if (Math.Abs(field.Static[0, 0].C) < 0.5 && !field.VariableTerms.Any(term => term.N == 0))
            throw new ParameterException(nameof(EarthParameters.GravityFile),
                $"{file.Name} has no central term, so it is a change of a field, such as a GAC product. Use a whole field.");
        if (Body.IsMoon ? field.IsMoons : field.IsEarths)
            return field;
        var cure = Body.IsMoon && field.IsEarths ? "Use a lunar field, or set central_body to earth."
            : field.IsMoons && files is CentredParameters ? "For a lunar orbit, set central_body to moon."
            : $"Use a field of {Body}, in SI units.";
        throw new ParameterException(
            nameof(EarthParameters.GravityFile),
            $"{file.Name} is not a field of {Body}: it has GM {field.Gm:0.####e0} m3/s2 and radius {field.Radius:0.#} m. {cure}");
    }

    /// <summary>The field to a degree and order, with any time-variable terms taken at the epoch.</summary>
    /// <param name="degreeParameter">The property to blame when the field does not reach that degree.</param>
    public GravityModel Gravity(int degree, Epoch epoch, string degreeParameter = "GravityDegree")
    {
        var field = Field();
        if (degree > field.Static.Degree)
        {
            throw new ParameterException(
                degreeParameter,
                $"Degree {degree} is beyond {field.Name}, which ends at {field.Static.Degree}. "
                + "Lower it, or set gravity_file to a larger field.");
        }

        if (field.FirstMissing is var (n, m) && n <= degree)
            context.Warn($"{field.Name} leaves out coefficients, the first at degree {n} and order {m}. They count as zero.");
        return context.Shared((FieldFile, Body, Degree: degree, Epoch: field.VariableTerms.Count > 0 ? epoch : default), key =>
        {
            var model = field.Model(key.Degree, key.Epoch);
            return new Sized<GravityModel>(model, model.Bytes);
        }).Value;
    }

    private static EopTable ReadEop(DataFile file, StudyContext context) => context.Shared(file, static file =>
    {
        var table = EopFile.Read(file.ReadText(), file.Name);
        return new Sized<EopTable>(table, 56L * table.Rows.Count);
    }).Value;

    private static Ephemeris ReadEphemeris(DataFile file, StudyContext context) => context.Shared(file, static file =>
    {
        var content = file.ReadBytes();
        return new Sized<Ephemeris>(EphemerisFile.Read(content, file.Name), content.Length);
    }).Value;

    private static ParameterException OutsideEphemeris(string parameter, string what, Ephemeris ephemeris, string cure) => new(
        parameter,
        $"{what} is outside {ephemeris.Name} ({Day(ephemeris.First + 1)} to {Day(ephemeris.Last + 1)}). "
        + $"{cure}, or set ephemeris_file to a JPL ephemeris that covers the run.");

    private static string Day(Epoch epoch) => EpochText.Date(epoch.Reading(TimeScale.Tt).Mjd);
}
