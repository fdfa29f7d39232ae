namespace OrbitGrid.Campaigns.Contract;

/// <summary>Runs a batch so that every run ends with a result or a reason, and one run's fault never touches another.</summary>
internal static class Evaluation
{
    private const int MaxReasonLength = 4000;

    public static void Evaluate(this Study study, IReadOnlyList<Run> runs, StudyContext context)
    {
        // A study may block on a task, which would never end if its continuations were posted back to this thread.
        var posting = SynchronizationContext.Current;
        SynchronizationContext.SetSynchronizationContext(null);
        try
        {
            Simulate(study, study.Validated(runs), context);
        }
        finally
        {
            SynchronizationContext.SetSynchronizationContext(posting);
        }

        foreach (var run in runs.Where(IsOpen))
            run.Fail($"The study {study.Name} gave this run no result.");
    }

    /// <summary>Fails the runs whose values do not go together, and returns those still to be simulated.</summary>
    public static Run[] Validated(this Study study, IReadOnlyList<Run> runs)
    {
        foreach (var run in runs.Where(IsOpen))
        {
            try
            {
                study.ValidateBoxed(run.BoxedParameters);
            }
            catch (ParameterException error)
            {
                run.Fail(error.Message);
            }
        }

        return [.. runs.Where(IsOpen)];
    }

    /// <summary>Replicates of one case, outside any campaign.</summary>
    public static IReadOnlyList<Run<TParameters, TResult>> Evaluate<TParameters, TResult>(
        this Study<TParameters, TResult> study, TParameters parameters, int replicates = 1, long seed = 1, StudyContext? context = null)
        where TParameters : class, new() where TResult : class
    {
        var runs = Enumerable.Range(0, replicates)
            .Select(i => new Run<TParameters, TResult>(new RunId(i, 0, i), seed, parameters)).ToArray();
        study.Evaluate(runs, context ?? new StudyContext());
        return runs;
    }

    private static bool IsOpen(Run run) => run.Error is null && run.BoxedResult is null;

    private static void Simulate(Study study, Run[] runs, StudyContext context)
    {
        if (runs.Length == 0)
            return;
        context.Cancellation.ThrowIfCancellationRequested();
        try
        {
            study.SimulateBoxed(runs, context);
        }
        catch (Exception error) when (!IsOfTheMachine(error, context))
        {
            foreach (var run in runs.Where(run => runs.Length == 1 || IsOpen(run)))
            {
                run.Reset();
                if (runs.Length == 1)
                    run.Fail(Reason(error));
                else
                    Simulate(study, [run], context);
            }
        }
    }

    /// <summary>These would not happen again elsewhere, so they must not become rows.</summary>
    public static bool IsOfTheMachine(Exception error, StudyContext context) =>
        context.Cancellation.IsCancellationRequested || error is OutOfMemoryException or IOException;

    public static string Reason(Exception error)
    {
        var reason = error is RunFailedException or ParameterException or InvalidDataException or Input.InputException
            ? error.Message
            : $"{error.GetType().Name}: {error.Message}";
        return reason.Length > MaxReasonLength ? reason[..MaxReasonLength] : reason;
    }
}
