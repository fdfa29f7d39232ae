using OrbitGrid.Numerics.Estimation;
using OrbitGrid.Numerics.Geometry;

namespace OrbitGrid.Studies.GnssRecorded;

/// <summary>A pass in which one satellite disagrees with the others of its epochs.</summary>
/// <param name="First">The first epoch at which it does, as <paramref name="Last"/> is the last.</param>
/// <param name="SizeM">The largest disagreement.</param>
internal sealed record Suspect(int Prn, int First, int Last, int Epochs, double SizeM);

/// <summary>What each epoch's pseudoranges say by themselves, with no filter for a fault to bend.</summary>
/// <remarks>
/// A pass that stands out is left out whole from what the noise is estimated from, and from what the filter starts from. In a short
/// file a fault would otherwise count as noise, and hide itself.
/// </remarks>
internal sealed class Snapshots
{
    // The best fit of all but one has about half the scatter that the noise has.
    private const double BestFitShare = 2, SuspectSigmas = 5, LeastSuspectM = 1, GrossM = 15;
    private const int FewestEpochs = 3, Rounds = 2;

    private readonly Recording _recording;
    private readonly HashSet<int> _suspectPasses = [];

    public Snapshots(Recording recording)
    {
        _recording = recording;
        var fits = All();
        var scatter = BestFitShare * Robust.Median(fits.Select(fit => fit?.BestScatter ?? double.NaN).Where(double.IsFinite));
        for (var round = 0; round < Rounds && Outliers(fits, scatter) is [_, ..] passes; round++)
        {
            // A large fault is sometimes laid to a neighbour, so passes go one after another where they overlap.
            var taken = Suspects.Count;
            foreach (var (pass, suspect) in passes.Where(one => Suspects.Skip(taken)
                .All(other => other.Last < one.Suspect.First || other.First > one.Suspect.Last)))
            {
                _suspectPasses.Add(pass);
                Suspects.Add(suspect);
            }

            fits = All();
        }

        Fixes = Array.ConvertAll(
            fits, fit => fit is null || IsGross(fit) ? null : ((Vec3, double)?)(fit.Offset, fit.Dilution));
        Scatter = Math.Sqrt(Robust.MeanSquare(fits.Select(fit => fit?.Scatter ?? double.NaN).Where(double.IsFinite)));
    }

    public List<Suspect> Suspects { get; } = [];

    /// <summary>Without the suspects, and less the reference.</summary>
    public (Vec3 Offset, double Dilution)?[] Fixes { get; }

    /// <summary>The noise of a pseudorange that those fixes imply; NaN if no epoch has one to spare.</summary>
    public double Scatter { get; }

    public bool IsSuspect(in Measurement measurement) => _suspectPasses.Contains(measurement.Pass);

    /// <summary>
    /// Whether the fix of a receiver at rest is far from its place, with no spare pseudorange to confirm that.
    /// </summary>
    private bool IsGross(Fit fit) =>
        _recording.Platform is GroundSite && fit.Offset.Norm > GrossM * fit.Dilution && !(fit.Scatter < GrossM);

    /// <summary>The most often first.</summary>
    private List<(int Pass, Suspect Suspect)> Outliers(Fit?[] fits, double scatter) => [..
        from at in fits.Index()
        where at.Item is { BestScatter: >= 0 } fit && fit.WorstSigmas > SuspectSigmas * scatter && fit.WorstM > LeastSuspectM
        group at by _recording.Measurements[at.Index][at.Item!.Worst].Pass into pass
        where pass.Count() >= FewestEpochs
        orderby pass.Count() descending
        let first = pass.First()
        select (pass.Key, new Suspect(_recording.Signals[first.Index][first.Item!.Worst].Prn, first.Index, pass.Last()
            .Index, pass.Count(), pass.Max(at => at.Item!.WorstM)))];

    private Fit?[] All() => [.. Enumerable.Range(0, _recording.Signals.Epochs).Select(Of)];

    private Fit? Of(int epoch)
    {
        var measured = _recording.Measurements[epoch];
        var used = _recording.Signals[epoch].ToArray().Index().Where(one => !IsSuspect(measured[one.Index])).ToArray();
        var clocks = used.Select(one => one.Item.Clock).Distinct().ToList();
        var spare = used.Length - 3 - clocks.Count;
        if (spare < 0)
            return null;
        var lines = Array.ConvertAll(used, one => (_recording.Platform.Reference.Points[epoch].Position - one.Item.Position).Unit);
        var problem = new LeastSquares([
            .. Enumerable.Range(0, 3).Select(axis => Array.ConvertAll(lines, line => line[axis])),
            .. clocks.Select(clock => Array.ConvertAll(used, one => one.Item.Clock == clock ? 1.0 : 0))]);
        if (problem.Undetermined is not null)
            return null;
        var residuals = Array.ConvertAll(used, one => measured[one.Index].Pseudorange + one.Item.ClockBias - one.Item.FlightM);
        var solution = problem.Solve(residuals);
        var free = Array.ConvertAll(problem.Leverages(used.Length), leverage => Math.Max(1 - leverage, 1e-6));
        var worst = Enumerable.Range(0, used.Length).MaxBy(i => residuals[i] * residuals[i] / free[i]);
        var (squares, own) = (residuals.Sum(residual => residual * residual), residuals[worst] * residuals[worst] / free[worst]);
        var covariance = problem.Covariance();
        return new(
            new(solution[0], solution[1], solution[2]), Math.Sqrt(covariance[0, 0] + covariance[1, 1] + covariance[2, 2]),
            spare < 1
                ? double.NaN
                : Math.Sqrt(squares / spare), spare < 2 ? double.NaN : Math.Sqrt(Math.Max(0, squares - own) / (spare - 1)),
            used[worst].Index, Math.Sqrt(own), Math.Abs(residuals[worst]) / free[worst]);
    }

    /// <param name="BestScatter">Without the worst; NaN if that would leave none to spare.</param>
    /// <param name="WorstSigmas">The worst residual over its standard deviation, for noise of one metre.</param>
    private sealed record Fit(
        Vec3 Offset, double Dilution, double Scatter, double BestScatter, int Worst, double WorstSigmas, double WorstM);
}
