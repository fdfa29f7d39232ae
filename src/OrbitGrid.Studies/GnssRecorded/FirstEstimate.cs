using OrbitGrid.Numerics.Estimation;
using OrbitGrid.Numerics.Geometry;
using OrbitGrid.Numerics.Simd;
using OrbitGrid.Studies.GeoFdi.Filter;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>Where the filter starts: on the motion that fits the next ten minutes' fixes, without any suspect satellite.</summary>
/// <remarks>
/// A filter that started knowing nothing would take in a fault of its first minutes. Its covariance is several times the fit's own, since
/// those fixes' errors last, and the filter will see them again.
/// </remarks>
internal static class FirstEstimate
{
    private const double SpanS = 600, LoosePositionM = 300, LooseSystemM = 300, Caution = 2;
    private const int FewestFixes = 5, FewestEpochs = 10;

    public static FilterEstimate<Lanes1> At(int epoch, Recording recording)
    {
        FilterEstimate<Lanes1> estimate = default;
        var (position, velocity) = (LoosePositionM, recording.Platform.VelocitySigma);
        var end = Math.Min(recording.Signals.Epochs, epoch + Math.Max(FewestEpochs, (int)(SpanS / recording.Interval)));
        end = recording.Platform.Relocations.GetViewBetween(epoch + 1, end).FirstOrDefault(end);
        var fixes = Enumerable.Range(epoch, end - epoch).Where(at => recording.Snapshots.Fixes[at] is not null).ToList();
        if (fixes.Count >= FewestFixes && recording.Snapshots.Scatter >= 0)
        {
            var (values, miss) = Fitted(epoch, fixes, recording);
            estimate.Offset = StateOf(values);
            position = Math.Min(position, Caution * Math.Max(miss, Math.Max(0.01, recording.Snapshots.Scatter))
                * Robust.Median(fixes.Select(at => recording.Snapshots.Fixes[at]!.Value.Dilution)));
            velocity = Math.Min(velocity, 2 * position / ((fixes[^1] - fixes[0]) * recording.Interval));
            position += velocity * (fixes[0] - epoch) * recording.Interval;
        }

        estimate.PP.XX = estimate.PP.YY = estimate.PP.ZZ = position * position;
        estimate.VV.XX = estimate.VV.YY = estimate.VV.ZZ = velocity * velocity;
        estimate.Systems.Second.Variance = estimate.Systems.Third.Variance = LooseSystemM * LooseSystemM;
        return estimate;
    }

    private static ReceiverState<Lanes1> StateOf(double[] v) =>
        new() { Position = new(v[0], v[1], v[2], 0), Velocity = new(v[3], v[4], v[5], 0) };

    /// <summary>The offset from the reference, and the RMS miss of a fix for each unit of its dilution.</summary>
    private static (double[] Values, double Miss) Fitted(int epoch, List<int> fixes, Recording recording)
    {
        var dynamics = new Dynamics<Lanes1>(recording.Platform.Reference, default);
        var plain = Path(new double[6]);
        var rows = (from i in Enumerable.Range(0, fixes.Count)
                    from axis in Enumerable.Range(
            0, 3)
                    select (I: i, Axis: axis, Fix: recording.Snapshots.Fixes[fixes[i]]!.Value)).ToList();
        double[][] columns = [.. Enumerable.Range(0, 6).Select(Column)];
        double[] misses = [.. rows.Select(row => (row.Fix.Offset - plain[row.I])[row.Axis] / row.Fix.Dilution), .. new double[6]];
        var values = new LeastSquares(columns).Solve(misses);
        return (values, Math.Sqrt(misses.Sum(miss => miss * miss) / fixes.Count));

        double[] Column(int k)
        {
            var unit = k < 3 ? 1 : 0.01;
            var moved = Path([.. Enumerable.Range(0, 6).Select(other => other == k ? unit : 0)]);
            var prior = k < 3 ? LoosePositionM : recording.Platform.VelocitySigma;
            return [.. rows.Select(row => (moved[row.I] - plain[row.I])[row.Axis] / (unit * row.Fix.Dilution)), .. Enumerable.Range(0, 6)
                .Select(other => other == k ? 1 / prior : 0)];
        }

        List<Vec3> Path(double[] start)
        {
            var (flown, at) = (new FilterEstimate<Lanes1> { Offset = StateOf(start) }, epoch);
            return fixes.ConvertAll(next =>
            {
                dynamics.Propagate(ref flown, at, next);
                at = next;
                return flown.Offset.Position.Space[0];
            });
        }
    }
}
