using System.Runtime.ExceptionServices;

namespace OrbitGrid.Campaigns.Contract;

/// <summary>A study whose runs the engine spreads over many cores, as <see cref="Job"/>s.</summary>
internal interface IStagedStudy
{
    /// <summary>The jobs of those runs that have not already failed.</summary>
    IReadOnlyList<Job> JobsOf(IReadOnlyList<Run> runs);
}

/// <inheritdoc cref="IStagedStudy"/>
internal abstract class StagedStudy<TParameters, TResult> : Study<TParameters, TResult>, IStagedStudy where TParameters : class, new()
    where TResult : class
{
    public IReadOnlyList<Job> JobsOf(IReadOnlyList<Run> runs) => [.. Jobs([.. this.Validated(runs).Cast<Run<TParameters, TResult>>()])];

    /// <summary>Puts each run in one job. A run's result must not depend on which others share it.</summary>
    protected abstract IEnumerable<Job> Jobs(IReadOnlyList<Run<TParameters, TResult>> runs);

    protected sealed override void Simulate(IReadOnlyList<Run<TParameters, TResult>> runs, StudyContext context)
    {
        foreach (var job in Jobs(runs))
        {
            using var local = context.Workspace is null ? new TemporaryWorkspace() : null;
            var checkpoints = new Checkpoints(job, context.Workspace ?? local!, context);
            if (local is not null)
                ComputeHere(job, checkpoints);
            try
            {
                job.Finish(checkpoints);
            }
            catch (Exception error) when (!Evaluation.IsOfTheMachine(error, context))
            {
                // Trying these runs one at a time would repeat the whole job for each.
                foreach (var run in job.Runs)
                {
                    run.Reset();
                    run.Fail(Evaluation.Reason(error));
                }
            }
        }
    }

    // For a replay, which has no coordinator.
    private static void ComputeHere(Job job, Checkpoints checkpoints)
    {
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = checkpoints.Context.Threads,
            CancellationToken = checkpoints.Context.Cancellation,
        };
        try
        {
            foreach (var stage in job.Units.GroupBy(unit => unit.StageIndex))
                Parallel.ForEach(stage, options, unit => checkpoints.Compute(unit));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
    }

    private sealed class TemporaryWorkspace : IWorkspace, IDisposable
    {
        private readonly DirectoryInfo _folder = Directory.CreateTempSubdirectory("orbitgrid-");

        public Stream Open(string name) => File.OpenRead(PathOf(name));

        public void Write(string name, Action<Stream> write)
        {
            using var file = File.Create(PathOf(name));
            write(file);
        }

        public void Dispose() => _folder.Delete(recursive: true);

        private string PathOf(string name) => Path.Join(_folder.FullName, name.Replace('/', '-'));
    }
}
