using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Common;

namespace OrbitGrid.Studies.Gnss;

/// <summary>The satellites of the tracked systems, from whichever source the parameters name.</summary>
internal sealed class Constellation
{
    private readonly List<BroadcastOrbit[]> _satellites;
    private readonly List<GnssSystem> _systems;

    public Constellation(GnssParameters p, StudyContext context)
    {
        _systems = [.. new[] { (GnssSystem.Gps, p.Gps), (GnssSystem.Galileo, p.Galileo), (GnssSystem.Beidou, p.Beidou) }.Where(s => s.Item2)
            .Select(s => s.Item1)];
        Navigation = NavigationOf(p, context);
        Precise = PreciseOf(p, context);
        foreach (var warning in (Navigation?.Warnings ?? []).Concat(Precise?.Warnings ?? []))
            context.Warn(warning);
        if (Precise is not null && (p.Epoch < Precise.Epochs[0] || p.Epoch + (p.Epochs - 1) * p.IntervalS > Precise.Epochs[^1]))
            throw new ParameterException(nameof(p.Sp3File),
                $"{p.Sp3File} covers {Precise.Epochs[0]} to {Precise.Epochs[^1]}, and not the whole run. "
                + "Move epoch, or shorten duration_s.");

        _satellites = [..
            from system in _systems
            from orbit in Navigation is null ? Coarse(system, p, context) : Broadcast(Navigation, system, p, context)
            group orbit by Number(orbit) into satellite
            orderby satellite.Key
            select satellite.ToArray()];
    }

    public Navigation? Navigation { get; }

    public Sp3File? Precise { get; }

    public int Clocks => _systems.Count;

    public static Navigation? NavigationOf(GnssParameters p, StudyContext context) => p.NavigationFile is null ? null
        : context.Shared(p.NavigationFile, list =>
            Navigation.Joined([.. list.Parts.Select(file => RinexFile.Read(file.ReadText(), file.Name))]));

    public static Sp3File? PreciseOf(GnssParameters p, StudyContext context) => p.Sp3File is null ? null
        : context.Shared((List: p.Sp3File, p.EopFile), key => Sp3File.Read(
            key.List.Parts.Select(file => (file.ReadText(), file.Name)), new EarthEnvironment(p, context).Sky().Eop));

    public static int Number(BroadcastOrbit orbit) => Number(orbit.System, orbit.Prn);

    public static int Number(GnssSystem system, int prn) =>
        prn + system switch { GnssSystem.Galileo => 1000, GnssSystem.Beidou => 2000, _ => 0 };

    /// <summary>Zero for the first tracked system, whose time the receiver keeps.</summary>
    public int ClockOf(BroadcastOrbit orbit) => _systems.IndexOf(orbit.System);

    public IEnumerable<BroadcastOrbit> Healthy(Epoch epoch) =>
        _satellites.Select(orbits => Navigation is null ? orbits[0] : Navigation.Nearest(orbits, epoch)).OfType<BroadcastOrbit>()
            .Where(orbit => orbit.Health == 0);

    private static IEnumerable<BroadcastOrbit> Coarse(GnssSystem system, GnssParameters p, StudyContext context)
    {
        if (system != GnssSystem.Gps || p.AlmanacFile is null)
            return NominalConstellations.Of(system);

        var almanac = context.Shared((File: p.AlmanacFile, p.Epoch), key => Almanac.Read(key.File.ReadText(), key.File.Name, key.Epoch));
        foreach (var warning in almanac.Warnings.Append(almanac.StalenessWarning(p.Epoch)).OfType<string>())
            context.Warn(warning);
        return almanac.Satellites;
    }

    private static IEnumerable<BroadcastOrbit> Broadcast(Navigation navigation, GnssSystem system, GnssParameters p, StudyContext context)
    {
        var cnav = p.NavigationMessage == NavigationMessage.Cnav && system != GnssSystem.Galileo;
        var orbits = navigation.Orbits.Where(orbit => orbit.System == system && orbit.IsCnav == cnav)
            .OrderBy(orbit => orbit.Reference).ToList();
        if (orbits is [])
            throw new ParameterException(nameof(p.NavigationFile),
                $"{navigation.Name} has no {(cnav ? "CNAV " : "")}ephemeris of {system}. 'orbitgrid inspect' says what it holds.");

        var end = p.Epoch + (p.Epochs - 1) * p.IntervalS;
        var uncovered = Enumerable.Range(0, (int)(p.DurationS / 600) + 1).Select(step => p.Epoch + 600.0 * step).Append(end)
            .Where(time => !orbits.Exists(orbit => orbit.HoldsAt(time))).ToList();
        if (uncovered.Exists(time => !orbits.Exists(orbit => Math.Abs(time - orbit.Reference) <= 7200)))
        {
            throw new ParameterException(
                nameof(p.Epoch), $"{navigation.Name} has no ephemeris of {system} within two hours of some of the run. Its times "
                + $"are from {orbits[0].Reference} to {orbits[^1].Reference}. Move epoch, or shorten duration_s.");
        }

        if (uncovered is not [])
        {
            context.Warn($"No ephemeris of {system} in {navigation.Name} holds for some of the run, so none of its satellites is tracked "
                + $"then. Its times are from {orbits[0].Reference} to {orbits[^1].Reference}. Move epoch, or shorten duration_s.");
        }

        return orbits.Where(orbit => orbit.Reference + orbit.Validity.Until >= p.Epoch && orbit.Reference + orbit.Validity.From <= end);
    }
}
