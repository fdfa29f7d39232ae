using OrbitGrid.Astro.Dynamics;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Formats;

/// <summary>Finds the seams of a table about either centre. <see cref="Seams"/> judges gravity from geocentric states.</summary>
internal static class CentredSeams
{
    public static Seams Of(List<Moment> nodes, Centre centre, Epoch epoch, SkyTable sky, string file)
    {
        return Seams.Of(centre == Centre.Earth ? nodes : nodes.ConvertAll(Geocentric), epoch, sky);

        Moment Geocentric(Moment node) => sky.Covers(epoch + node.Time)
            ? node with { State = node.State + sky.Ephemeris.Moon(epoch + node.Time) }
            : throw new InvalidDataException($"{file}: its states are outside {sky.Ephemeris.Name}. Set ephemeris_file to cover them.");
    }
}
