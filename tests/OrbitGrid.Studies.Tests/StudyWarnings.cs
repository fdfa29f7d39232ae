using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Studies.Tests;

/// <summary>Collects what a study tells the user about one case.</summary>
internal static class StudyWarnings
{
    /// <summary>The warnings of the check and of the runs, one to a line.</summary>
    public static string WarningsOf<TParameters, TResult>(
        this Study<TParameters, TResult> study, TParameters parameters, int replicates = 1)
        where TParameters : class, new() where TResult : class
    {
        var context = new StudyContext();
        study.CheckBoxed(parameters, context);
        Assert.All(study.Evaluate(parameters, replicates, context: context), run => Assert.Null(run.Error));
        return string.Join('\n', context.Warnings);
    }
}
