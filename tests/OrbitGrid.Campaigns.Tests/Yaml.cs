using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Campaigns.Tests;

internal static class Yaml
{
    /// <summary>A checked plan of the probe study; the text starts on line 2.</summary>
    public static Plan Plan(string text, params string[] assignments)
    {
        var plan = new Plan(CampaignReader.ReadText("study: probe\n" + text, "c.yaml", ProbeStudy.Catalog, new Overrides(assignments)));
        plan.Check(new StudyContext());
        return plan;
    }

    public static ProbeParameters[] Parameters(this Plan plan) =>
        [.. plan.CreateRuns(Enumerable.Range(0, (int)plan.RunCount).Select(run => plan.Id(run)))
            .Select(run => (ProbeParameters)run.BoxedParameters)];
}
