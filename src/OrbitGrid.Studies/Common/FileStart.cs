using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Common;

/// <summary>Fills in a spacecraft's parameters from its orbit_file.</summary>
internal static class FileStart
{
    private static readonly SpacecraftParameters Defaults = new();

    public static FileValues Rule { get; } = new("orbit_file", "orbit_file_gives", ["epoch", "mass_kg", "srp_area_m2", "reflectivity"]);

    /// <summary>Null if the flight does not start from a file.</summary>
    public static OrbitSource? Source(SpacecraftParameters p, StudyContext context) => !p.StartsFromFile ? null
        : context.Shared((File: p.OrbitFile!, p.Satellite, p.EopFile, p.EphemerisFile), key =>
        {
            var content = key.File.ReadBytes();
            var read = OrbitFile.Read(content, key.File.ReadText, key.File.Name, new EarthEnvironment(p, context).Sky(), key.Satellite);
            return new Sized<OrbitSource>(read, content.Length);
        }).Value;

    /// <summary>
    /// The parameters with the start that orbit_file or geostationary_longitude_deg gives. Warns of defaults that do
    /// not suit the result.
    /// </summary>
    public static T Applied<T>(T given, StudyContext context) where T : SpacecraftParameters
    {
        var p = Source(given, context) is { } source
            ? Applied(given, source, context)
            : GeostationaryStart.Applied(given, context);
        DefaultSpacecraft.Check(p, context);
        return p;
    }

    /// <summary>Whether the campaign leaves this value to orbit_file. The name is as users type it.</summary>
    public static bool IsLeftOpen(SpacecraftParameters p, string name) => LeftOpen(p).Contains(name);

    /// <summary>
    /// With the file's state as x_m and its fellows, and its other values wherever the campaign leaves them open.
    /// </summary>
    public static T Applied<T>(T given, OrbitSource source, StudyContext context) where T : SpacecraftParameters
    {
        if (source.Centre == Centre.Moon && given is not CentredParameters)
        {
            throw new ParameterException(nameof(given.OrbitFile),
                $"{given.OrbitFile} is a lunar orbit, and this study has neither the Moon's field nor its blocking of signals. "
                + "Give an orbit about the Earth.");
        }

        var p = WithSpacecraft(WithCentre(given, source), source, context);
        var sky = new EarthEnvironment(p, context).Sky(p.Epoch, 0);
        var (position, velocity) = source.StateAt(p.Epoch);
        var (centre, r, v) = new CentredState(source.Centre, position, velocity).About(p.Body.Centre, sky.Ephemeris, p.Epoch);
        if (r.Norm <= p.Body.Radius)
            throw new ParameterException(
                nameof(p.OrbitFile), $"The position that {p.OrbitFile} gives is inside the {centre}. Check its units.");
        foreach (var warning in source.WarningsAt(p.Epoch))
            context.Warn(warning);
        return (T)p.WithState(r, v);
    }

    /// <summary>The same, for a study that flies neither a file's burns nor its covariance.</summary>
    public static T Coasting<T>(T given, StudyContext context) where T : SpacecraftParameters
    {
        var p = Applied(given, context);
        if (Source(p, context) is { } source && (source.Burns.Count > 0 || source.CovarianceAt(p.Epoch) is not null))
            context.Warn($"This study flies the state of {p.OrbitFile} without its burns or its covariance. The orbit study flies them.");
        return p;
    }

    private static SpacecraftParameters WithCentre(SpacecraftParameters p, OrbitSource source) =>
        p is CentredParameters { CentralBody: null } open ? open with { CentralBody = source.Centre } : p;

    private static SpacecraftParameters WithSpacecraft(SpacecraftParameters p, OrbitSource source, StudyContext context)
    {
        var open = LeftOpen(p);
        List<string> taken = open.Contains("epoch") ? [$"epoch {source.Epoch.ToString(source.Epoch.Scale, 3)}"] : [];
        var hasAir = !p.Body.IsMoon;
        var filled = p with
        {
            Epoch = open.Contains("epoch") ? source.Epoch : p.Epoch,
            MassKg = Take(nameof(p.MassKg), open.Contains("mass_kg"), source.MassKg) ?? p.MassKg,
            SrpAreaM2 = Take(nameof(p.SrpAreaM2), open.Contains("srp_area_m2"), source.SrpAreaM2) ?? p.SrpAreaM2,
            Reflectivity = Take(nameof(p.Reflectivity), open.Contains("reflectivity"), source.Reflectivity) ?? p.Reflectivity,
            DragAreaM2 = p.DragAreaM2 ?? Take(nameof(p.DragAreaM2), hasAir, source.DragAreaM2),
            DragCoefficient = p.DragCoefficient ?? Take(nameof(p.DragCoefficient), hasAir && p.DragAreaM2 != 0, source.DragCoefficient),
        };
        if (taken is not [])
            context.Warn(
                $"Taken from {p.OrbitFile}: {string.Join(", ", taken)}. A value in the campaign replaces each.");
        if (filled.DragAreaM2 is null && (IsLow(source, filled) || DescribesAir(p)))
            context.Warn(
                $"{p.OrbitFile} gives no area for drag, so there is no drag. For a low Earth orbit, set drag_area_m2 and mass_kg.");
        if (hasAir && p is CentredParameters centred && (centred.OrientationFile is not null || centred.ElementsPlane is not null))
            context.Warn("orientation_file and elements_plane have no effect about the Earth. Remove them, or set central_body to moon.");
        return filled;

        double? Take(string parameter, bool isOpen, double? value)
        {
            if (isOpen && value is not null)
                taken.Add($"{Names.Snake(parameter)} {value}");
            return isOpen ? value : null;
        }
    }

    private static string[] LeftOpen(SpacecraftParameters p)
    {
        // A campaign always has the list. Parameters that a program made may not, and then a default counts as open.
        bool[] isDefault =
            [p.Epoch == Defaults.Epoch, p.MassKg == Defaults.MassKg, p.SrpAreaM2 == Defaults.SrpAreaM2,
                p.Reflectivity == Defaults.Reflectivity];
        var words = p.OrbitFileGives?.Split([',', ' '], StringSplitOptions.RemoveEmptyEntries)
            ?? [.. Rule.Values.Where((_, i) => isDefault[i])];
        return words.Except(Rule.Values.Append(FileValues.None)).FirstOrDefault() is { } odd
            ? throw new ParameterException(
                nameof(p.OrbitFileGives), $"A file cannot give {Quote.Of(odd)}. {Suggestion.OrList(odd, Rule.Values)}")
            : words;
    }

    private static bool DescribesAir(SpacecraftParameters p) =>
        (p.DragCoefficient, p.DensityScale, p.F107Sfu, p.Ap, p.SpaceWeatherFile) != (null, 1, Defaults.F107Sfu, Defaults.Ap, null);

    private static bool IsLow(OrbitSource source, SpacecraftParameters p)
    {
        if (source.Centre != Centre.Earth)
            return false;
        var (position, velocity) = source.StateAt(p.Epoch);
        return position.Norm < p.Body.Radius + 1000e3
            || DefaultSpacecraft.HasLowPerigee(KeplerElements.Of(position, velocity, Astro.Earth.Gm));
    }
}
