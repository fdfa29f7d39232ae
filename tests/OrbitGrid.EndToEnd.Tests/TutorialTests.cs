using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Studies;

namespace OrbitGrid.EndToEnd.Tests;

public class TutorialTests : ToolTest
{
    [Fact]
    public void Every_command_of_the_tutorial_runs_as_written()
    {
        var page = Page("docs/tutorial.md");
        Folder.Write("fault.yaml", Campaigns(page).First());
        var commands = page.Split('\n').Where(line => line.StartsWith("    orbitgrid ", StringComparison.Ordinal))
            .Select(line => line["    orbitgrid ".Length..]).ToList();
        Assert.InRange(commands.Count, 8, 20);

        var output = string.Concat(
            commands.Select(command => Run(command.Split('#', '>')[0].Trim(), command.Contains("# exit code 5") ? 5 : 0).Output));
        Assert.Matches("(?s)at least 299 replicates.*undecided.*pass.*finished: 2,000", output);
    }

    [Theory]
    [InlineData("README.md"), InlineData("docs/campaigns.md"), InlineData("docs/statistics.md")]
    public void The_campaign_of_a_page_is_valid(string page) =>
        new Plan(CampaignReader.ReadText(Campaigns(Page(page)).First(), page, new(BuiltInStudies.All), Overrides.None)).Check(new());

    private static string Page(string path) => File.ReadAllText(Path.Combine(Repository.Root, path));

    private static IEnumerable<string> Campaigns(string page) => page.Split("```yaml\n").Skip(1).Select(rest => rest.Split("```")[0]);
}
