namespace OrbitGrid.Campaigns.Contract;

/// <summary>Independent units of work, which may read the checkpoints of any earlier stage.</summary>
/// <param name="SecondsPerUnit">A rough cost on one core, for estimates of progress and time.</param>
/// <param name="Compute">Computes a unit, and returns what writes its checkpoint. It must be a pure function.</param>
internal sealed record Stage(string Name, int Units, double SecondsPerUnit, Func<int, Checkpoints, Action<BinaryWriter>> Compute)
{
    /// <summary>For units that differ much in cost: each one's, as a multiple of <see cref="SecondsPerUnit"/>.</summary>
    public Func<int, double>? Weight { get; init; }

    /// <summary>The memory that a unit takes. It is given only to a silo with that much room beside its other units.</summary>
    public double BytesPerUnit { get; init; }
}

/// <summary>
/// Work that some runs share and that is too large for one core, cut into stages. The problem decides the cut, never the cluster,
/// so the bits do not depend on where the units ran. Making a job must be cheap.
/// </summary>
/// <param name="Finish">Completes the runs from the checkpoints.</param>
internal sealed record Job(IReadOnlyList<Run> Runs, IReadOnlyList<Stage> Stages, Action<Checkpoints> Finish)
{
    /// <summary>The most units that the jobs of one block of replicates may have between them.</summary>
    public const int MaxUnits = 1 << 20;

    internal IEnumerable<JobUnit> Units =>
        from stage in Stages.Index() from unit in Enumerable.Range(0, stage.Item.Units) select new JobUnit(this, stage.Index, unit);

    internal string CheckpointName(string stage, int unit) => $"{Runs[0].Id.Number}x{Runs.Count}/{stage.Replace(' ', '-')}.{unit}";
}

internal readonly record struct JobUnit(Job Job, int StageIndex, int Unit)
{
    public Stage Stage => Job.Stages[StageIndex];

    public double Seconds => Stage.SecondsPerUnit * (Stage.Weight?.Invoke(Unit) ?? 1);

    public string CheckpointName => Job.CheckpointName(Stage.Name, Unit);
}

/// <summary>Where checkpoints are kept. A file appears whole or not at all.</summary>
internal interface IWorkspace
{
    Stream Open(string name);

    void Write(string name, Action<Stream> write);
}

/// <summary>A job's view of its workspace. A unit that fails leaves its reason there, and that fails whatever reads it.</summary>
internal sealed class Checkpoints(Job job, IWorkspace workspace, StudyContext context)
{
    public StudyContext Context => context;

    /// <exception cref="RunFailedException">That unit failed.</exception>
    public T Read<T>(string stage, int unit, Func<BinaryReader, T> read)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        using var reader = new BinaryReader(workspace.Open(job.CheckpointName(stage, unit)));
        return reader.ReadBoolean() ? read(reader) : throw new RunFailedException(reader.ReadString());
    }

    /// <param name="verdict">When set, the unit is not tried but fails for this reason.</param>
    internal void Compute(JobUnit unit, string? verdict = null)
    {
        Action<BinaryWriter> write;
        try
        {
            write = verdict is null ? unit.Stage.Compute(unit.Unit, this) : writer => writer.Write(verdict);
        }
        catch (Exception error) when (!Evaluation.IsOfTheMachine(error, context))
        {
            verdict = Evaluation.Reason(error);
            write = writer => writer.Write(verdict);
        }

        workspace.Write(unit.CheckpointName, stream =>
        {
            using var writer = new BinaryWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
            writer.Write(verdict is null);
            write(writer);
        });
    }
}
