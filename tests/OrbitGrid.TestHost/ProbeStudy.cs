using System.Diagnostics;
using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Testing;

internal enum Mischief { None, Fail, Throw, Hang, Crash }

internal sealed record ProbeParameters
{
    [Parameter("Mean of y", Unit = "m", Min = -1000, Max = 1000)] public double XM { get; init; } = 1;

    [Parameter("Scatter of y", Above = 0)] public double Sigma { get; init; } = 1;

    [Parameter("Rows of the table", Min = 0, Max = 100)] public int Rows { get; init; }

    [Parameter("Whether y changes sign")] public bool Negate { get; init; }

    [Parameter("Copied to the output")] public string Label { get; init; } = "none";

    [Parameter("Its length is added to y")] public DataFile DataFile { get; init; }

    [Parameter("Time that a run takes", Unit = "ms", Min = 0)] public double SleepMs { get; init; }

    [Parameter("What goes wrong")] public Mischief Mischief { get; init; }

    [Parameter("The replicate in which it does", Min = 0)] public int? MischiefReplicate { get; init; }
}

internal sealed record ProbeResult(
    [property: Output("A normal draw", Unit = "m")] double YM,
    [property: Output("Whether the draw is above its mean")] bool High,
    [property: Output("The draw if it is high, or else NaN")] double HighM,
    [property: Output("The draw, rounded")] int Rounded,
    [property: Output("The label")] string Echo);

internal sealed record ProbeRow([property: Output("Row number")] int Index, [property: Output("A uniform draw")] double Value);

/// <summary>A trivial study for testing the engine.</summary>
internal sealed class ProbeStudy : Study<ProbeParameters, ProbeResult>
{
    // Stands for an edit of the study's code: y moves by this much.
    private static readonly double Edit = double.Parse(Environment.GetEnvironmentVariable("PROBE_EDIT") ?? "0");

    private static readonly Table<ProbeRow> Draws = new("draws", "Uniform draws");
    private static readonly Table<ProbeRow> History = new("history", "A history") { ReplayOnly = true };

    public static StudyCatalog Catalog { get; } = new([new ProbeStudy()]);

    public override string Name => "probe";

    public override string Description => "A trivial study for testing the engine";

    public override IReadOnlyList<Table> Tables => [Draws, History];

    protected override void Validate(ProbeParameters parameters)
    {
        if (parameters.Rows > 50 && parameters.Negate)
            throw new ParameterException(nameof(parameters.Rows), "rows is at most 50 with negate. Lower it.");
    }

    protected override void Simulate(IReadOnlyList<Run<ProbeParameters, ProbeResult>> runs, StudyContext context)
    {
        if (runs.Sum(run => run.Parameters.SleepMs) is > 0 and var sleep)
            context.Cancellation.WaitHandle.WaitOne(TimeSpan.FromMilliseconds(sleep));
        context.Cancellation.ThrowIfCancellationRequested();
        foreach (var run in runs)
        {
            var p = run.Parameters;
            if (run.Id.Replicate == (p.MischiefReplicate ?? run.Id.Replicate))
                Misbehave(p.Mischief, run);
            var draw = run.Stream("noise").Normal();
            var y = (p.Negate ? -1 : 1) * (p.XM + Edit + p.Sigma * draw)
                + (p.DataFile is { } file ? context.Shared(file, f => f.ReadBytes()).Length : 0);
            for (var i = 0; i < p.Rows; i++)
                run.Add(Draws, new ProbeRow(i, run.Stream("rows").Uniform(i)));
            if (context.IsReplay)
                run.Add(History, new ProbeRow(0, y));
            run.Complete(new ProbeResult(y, draw > 0, draw > 0 ? y : double.NaN, (int)Math.Round(y), p.Label));
        }
    }

    private static void Misbehave(Mischief mischief, Run run)
    {
        switch (mischief)
        {
            case Mischief.Fail:
                throw new RunFailedException(
                $"{((ProbeParameters)run.BoxedParameters).Label}: diverged at {run.Id.Replicate} s.");
            case Mischief.Throw: throw new InvalidOperationException("A fault in the study.");
            case Mischief.Hang: Thread.Sleep(Timeout.Infinite); break;
            case Mischief.Crash: Process.GetCurrentProcess().Kill(); break;
        }
    }
}
