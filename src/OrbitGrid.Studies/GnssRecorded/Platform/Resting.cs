using OrbitGrid.Astro.Tracking;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>
/// Tells a receiver that moves over the ground from one at rest whose pseudoranges are sometimes wrong.
/// </summary>
internal static class Resting
{
    // Nine fixes in ten of a receiver at rest lie within this many metres, for each unit of their dilution.
    private const double RestingM = 15, ScatterSigmas = 3;

    /// <summary>The median of the fixes, by axis.</summary>
    public static Vec3 Place(List<PointFix> fixes) => new(
        Robust.Median(fixes.Select(fix => fix.Position.X)),
        Robust.Median(fixes.Select(fix => fix.Position.Y)),
        Robust.Median(fixes.Select(fix => fix.Position.Z)));

    /// <summary>How far the receiver moves from the place; null if it is at rest.</summary>
    /// <param name="fixes">From all the satellites of each epoch.</param>
    /// <param name="mask">The elevation below which a signal is doubtful, in radians.</param>
    public static double? Movement(Vec3 place, List<PointFix> fixes, IEnumerable<Sighting[]> epochs, double mask)
    {
        if (StayNear(place, fixes))
            return null;

        // Only now is the place known, and with it which signals are too low to trust.
        var site = Site.FromItrf(place);
        var masked = epochs
            .Select(now => Array.FindAll(now, one => site.Angles(one.Position - place).Elevation >= mask))
            .Select(high => PointFix.Of(high, place))
            .OfType<PointFix>().ToList();
        return masked is not [] && StayNear(Place(masked), masked)
            ? null
            : Robust.Quantile(fixes.Select(fix => (fix.Position - place).Norm), 0.9);
    }

    /// <summary>
    /// Motion moves a fix and leaves its residuals small. A wrong pseudorange moves it about as far as its residuals
    /// imply, and a fix with no satellite to spare cannot tell the two apart, so only most of those must stay.
    /// </summary>
    private static bool StayNear(Vec3 place, List<PointFix> fixes)
    {
        var redundant = fixes.FindAll(fix => !double.IsNaN(fix.Scatter));
        return Robust.Median(fixes.Select(Unexplained)) <= RestingM
            && (redundant is [] || Robust.Quantile(redundant.Select(Unexplained), 0.9) <= RestingM);

        double Unexplained(PointFix fix) =>
            (fix.Position - place).Norm / fix.Dilution - (double.IsNaN(fix.Scatter) ? 0 : ScatterSigmas * fix.Scatter);
    }
}
