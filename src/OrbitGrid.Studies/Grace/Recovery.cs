using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Numerics.Dense;
using OrbitGrid.Studies.Grace.Estimation;
using OrbitGrid.Studies.Grace.Simulation;

namespace OrbitGrid.Studies.Grace;

/// <summary>
/// The closed loop of Kim (2005), section 4, as stages: fly the truth, fit reference orbits in the clone field, accumulate, solve, fit
/// the orbits again in that solution, and solve once more with the weights that their residuals give.
/// </summary>
/// <remarks>
/// The orbits are fitted to the observations of replicate 0, whichever replicates are asked for. Any other differs from it by the
/// linear effect of its errors, and so is one more right-hand side.
/// </remarks>
internal sealed class Recovery(IReadOnlyList<Run<GraceParameters, GraceResult>> runs)
{
    private const string Truth = "true orbits", Fit = "reference orbits", Tiles = "normal matrix", First = "first solution";
    private const string Refit = "residuals", Final = "solution";
    private const double FlopsPerSecond = 8e10;

    private readonly GraceParameters _p = runs[0].Parameters;
    private readonly Partition _partition = new(runs[0].Parameters);

    public Job ToJob()
    {
        var (n, samples) = ((double)_partition.Unknowns.Count, (double)_p.ArcIntervals);
        var (orbit, partials, factor) = (samples * (3e-6 + 5e-10 * n), 6e-9 * samples * n, n * n * n / 3 / FlopsPerSecond);
        var memory = new MemoryNeeds(_p, _partition, runs.Count);
        return new Job(runs,
        [
            new(Truth, 1, _p.Arcs * orbit, (_, store) => FlyTruth(store)) { BytesPerUnit = memory.Truth },
            new(Fit, _p.Arcs, 6 * orbit + 0.3, FitArc) { BytesPerUnit = memory.Fit },
            new(Tiles, _partition.Units.Count, 1, Accumulate)
            {
                Weight = unit => _partition.Units[unit].Arcs.Length * ArcSeconds(_partition.Units[unit].Tile),
                BytesPerUnit = memory.Accumulation,
            },
            new(First, 1, 1.5 * factor, (_, store) => SolveFirst(store)) { BytesPerUnit = memory.Solution },
            new(Refit, _p.Arcs, 4 * orbit + partials + 0.3 + 3e-6 * samples * runs.Count, RefitArc) { BytesPerUnit = memory.Refit },
            new(Final, 1, 2.5 * factor, (_, store) => SolveFinally(store)) { BytesPerUnit = memory.Solution },
        ], Score);

        double ArcSeconds(Tile tile) => 2 * samples * tile.Entries / FlopsPerSecond * (tile.IsGps ? 60 / _p.GpsAverageS : 1)
            + partials * (tile.IsDiagonal ? 1 : 2) * tile.Rows.Columns / n * (tile.IsGps ? 0.6 : 1);
    }

    private static DenseOptions Options(Checkpoints store, bool alone = false) =>
        new(store.Context.LaneCount, alone ? store.Context.Threads : 1, store.Context.Cancellation);

    private static Track[] TrueArc(int arc, Checkpoints store) => store.Read(Truth, 0, reader =>
    {
        var start = reader.BaseStream.Position;
        var first = Track.ReadPair(reader);
        reader.BaseStream.Position = start + arc * (reader.BaseStream.Position - start);
        return arc == 0 ? first : Track.ReadPair(reader);
    });

    private Mission MissionOf(Checkpoints store) => Mission.Of(_p, runs[0].Seed, store.Context);

    private Action<BinaryWriter> FlyTruth(Checkpoints store)
    {
        if (new Coverage(_p).Refusal is { } refusal)
            throw new RunFailedException(refusal);

        // A replay has no scheduler to find it room, and should not fail only at its end.
        if (store.Context.IsReplay && GraceStudy.MemoryShortage(_p) is { } shortage)
            throw new InsufficientMemoryException(shortage);
        var arcs = TrueOrbits.Fly(MissionOf(store), store.Context.Cancellation);
        return writer => arcs.ForEach(pair => Track.WritePair(writer, pair));
    }

    private Action<BinaryWriter> FitArc(int arc, Checkpoints store)
    {
        var (truth, mission) = (TrueArc(arc, store), MissionOf(store));
        var observed = new Instruments(mission).Measure(truth, 0, arc).Observed;
        var fit = ArcFit.Of(mission, arc, observed, mission.Clone, null, store.Context.Cancellation);
        var local = fit.LocalParameters(observed, _p.Observable, arc);
        local.Solve(fit.Residuals);
        var own = ArcColumns.Of(fit.Model, [.. local.Q, fit.Residuals]);
        var normals = own.Into(ArcColumns.Of(fit.Model, local.Q), Options(store));
        return writer =>
        {
            writer.WriteMatrices(normals);
            Track.WritePair(writer, fit.Model.Reference);
            writer.WriteArray(fit.Parameters);
            writer.WriteMatrices(own.ByKind);
        };
    }

    private static (Matrix[] LocalNormals, Track[] Reference, double[] Parameters, ArcColumns Own) Fitted(int arc, Checkpoints store) =>
        store.Read(Fit, arc,
            reader => (reader.ReadMatrices(), Track.ReadPair(reader), reader.ReadArray<double>(), new ArcColumns(reader.ReadMatrices())));

    private Action<BinaryWriter> Accumulate(int unit, Checkpoints store)
    {
        var (arcs, tile) = _partition.Units[unit];
        var sum = new TileSum(tile, _partition.Unknowns, Options(store));
        foreach (var arc in arcs)
        {
            var (_, reference, _, own) = Fitted(arc, store);
            sum.AddArc(new ArcModel(_p, reference), GroundPoint.Along(MissionOf(store), arc, reference), own);
        }

        return sum.Write;
    }

    private NormalEquations Assemble(Checkpoints store, Weights weights, int rightHandSides, Func<int, Projection>? residuals)
    {
        // The matrix of an earlier solve on this silo may still be uncollected, and two would double its peak memory.
        if (_partition.Unknowns.Count > 5000)
            GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        // If the job has already failed, this says so before the matrix is allocated.
        store.Read(Tiles, 0, _ => 0);
        var locals = Enumerable.Range(0, _p.Arcs).Select(arc => weights.Sum(store.Read(Fit, arc, Blobs.ReadMatrices))).ToArray();
        var normals = new NormalEquations(_partition, weights, locals, rightHandSides, Options(store, alone: true));

        // Units that add to the same entries keep their order; the others can go side by side.
        var places = _partition.Units.Index().GroupBy(unit => (unit.Item.Tile.Rows, unit.Item.Tile.Columns))
            .OrderBy(place => place.First().Item.Tile.Entries).ToList();
        Options(store, alone: true).ForBands(places.Count, 1, (place, _, _) =>
        {
            foreach (var (unit, (arcs, tile)) in places[place])
                store.Read(Tiles, unit, reader => normals.AddTile(tile, arcs, reader));
        });
        for (var arc = 0; arc < _p.Arcs; arc++)
            normals.Eliminate(arc, residuals?.Invoke(arc));
        return normals;
    }

    private Action<BinaryWriter> SolveFirst(Checkpoints store)
    {
        var correction = Assemble(store, new Weights(1, 1), 1, null).Solve();
        return writer => writer.WriteMatrix(correction);
    }

    private Astro.Gravity.Harmonics FirstField(Checkpoints store)
    {
        var correction = store.Read(First, 0, Blobs.ReadMatrix);
        return _partition.Unknowns.Corrected(MissionOf(store).Clone, column => correction[column, 0]);
    }

    // The partials stay those of the first orbits, as the normal matrix does. Only the residuals are new.
    private Action<BinaryWriter> RefitArc(int arc, Checkpoints store)
    {
        var (field, truth, mission, (_, reference, parameters, _)) =
            (FirstField(store), TrueArc(arc, store), MissionOf(store), Fitted(arc, store));
        var (instruments, model) = (new Instruments(mission), new ArcModel(_p, reference));
        var nominal = instruments.Measure(truth, 0, arc);
        var residuals = ArcFit.Of(mission, arc, nominal.Observed, field, parameters, store.Context.Cancellation).Residuals;
        var local = new ArcFit(model, parameters, residuals).LocalParameters(nominal.Observed, _p.Observable, arc);
        local.Solve(residuals);
        var (share, nominalEffect) = (ResidualShare.Of(model, local, residuals), Effect(model, nominal));
        var columns = runs.Select(run =>
        {
            store.Context.Cancellation.ThrowIfCancellationRequested();
            if (run.Id.Replicate == 0 || !_p.Noise)
                return residuals;
            var column = Effect(model, instruments.Measure(truth, run.Id.Replicate, arc));
            Blobs.Add(column, nominalEffect, -1);
            Blobs.Add(column, residuals, 1);
            return column;
        });
        var sides = ArcColumns.Of(model, [.. columns]);
        var intoDesign = sides.IntoDesign(model, GroundPoint.Along(mission, arc, reference), _partition.Unknowns, Options(store));
        var intoLocal = sides.Into(ArcColumns.Of(model, local.Q), Options(store));
        return writer =>
        {
            writer.WriteArray([share]);
            writer.WriteMatrices(intoDesign);
            writer.WriteMatrices(intoLocal);
        };
    }

    /// <summary>What a draw's errors add to the residuals. A force error moves the computed orbit, not the observed one.</summary>
    private static double[] Effect(ArcModel model, Draw draw)
    {
        var column = model.Column(k => draw.RangingErrors[k], (satellite, k) => draw.GpsErrors[satellite][k]);
        return model.AddResponse(model.AddResponse(column, 0, draw.ForceErrors[0], -1), 1, draw.ForceErrors[1], -1);
    }

    private Action<BinaryWriter> SolveFinally(Checkpoints store)
    {
        var shares = Enumerable.Range(0, _p.Arcs)
            .Select(arc => store.Read(Refit, arc, reader => reader.ReadArray<ResidualShare>()[0])).ToList();
        var variances = ResidualShare.Variances(shares, _partition.Unknowns.Count);
        var weights = _p.Noise && _p.VarianceComponents ? ResidualShare.WeightsFor(variances) : new Weights(1, 1);
        var normals = Assemble(store, weights, runs.Count, arc => store.Read(Refit, arc, reader =>
        {
            reader.ReadArray<ResidualShare>();
            return new Projection(weights.Sum(reader.ReadMatrices()), weights.Sum(reader.ReadMatrices()));
        }));
        var (corrections, sigmas) = (normals.Solve(), normals.FormalErrors());
        return writer =>
        {
            writer.WriteMatrix(corrections);
            writer.WriteArray(sigmas);
            writer.WriteArray([shares[0].RangingSigma * Math.Sqrt(variances.Ranging), _p.GpsSigmaM * Math.Sqrt(variances.Gps)]);
        };
    }

    private void Score(Checkpoints store)
    {
        var (corrections, sigmas, residualSigmas) =
            store.Read(Final, 0, reader => (reader.ReadMatrix(), reader.ReadArray<double>(), reader.ReadArray<double>()));
        var (mission, first, unknowns) = (MissionOf(store), FirstField(store), _partition.Unknowns);
        var formal = unknowns.Corrected(new(_p.Degree), column => sigmas[column]);
        foreach (var (index, run) in runs.Index())
        {
            Scoring.Complete(run, mission, unknowns.Corrected(first, column => corrections[column, index]), formal, residualSigmas[0],
                residualSigmas[1]);
            for (var arc = 0; store.Context.IsReplay && arc < _p.Arcs; arc++)
                Scoring.AddSeries(run, mission, arc, TrueArc(arc, store));
        }
    }
}
