namespace OrbitGrid.EndToEnd.Tests;

/// <summary>A figure shows no wrong number, and says what it leaves out.</summary>
public class PlotTests : ToolTest
{
    private const string Model = "study: formula\nreplicates: 20\nmodel: {inputs: {a: 1, b: 1, n: 0}}\n"
        + "disperse: {n: {uniform: {min: 0, max: 0.001}}}\n";

    [Fact]
    public async Task Figures_say_what_they_leave_out()
    {
        var page = await ReportAsync("""
            sweep: {a: [1, 2, 3, 100], b: [1, 2, 3]}
            derive: {y: "if(a == 100, 3000, if(a == 1, -1, 22 + 4 * b)) + n", big: y > 27}
            requirements: [{metric: y, at_most: 32, where: {a: 2, b: 1}}]
            plots:
              - {x: a, y: b, colour: y}
              - {x: a, y: y, log: y}
              - {x: b, y: y, percentile: 99}
              - {title: Nobody, y: y, where: {a: 7}}
              - {title: How often, y: big}
            """);
        Assert.All(
            [
                ">26</text>", ">34</text>", "confidence, where a = 2 and b = 1", "at most 32, where a = 2", "Points at or below zero",
                "No interval is drawn", "is not drawn: no case has the values", "<figcaption>How often",
            ],
            text => Assert.Contains(text, page));
    }

    [Fact]
    public async Task A_parameter_that_follows_the_axis_is_named() => Assert.Contains("These cases also differ in b.",
        await ReportAsync("cases: [{a: 1, b: 2}, {a: 2, b: 4}, {a: 3, b: 9}]\nderive: {y: b + n}"));

    [Fact]
    public async Task Unrelated_cases_get_bars_and_no_curve() => Assert.Contains(">a 2</text>",
        await ReportAsync("cases: [{a: 1}, {a: 2, b: 4}, {a: 3}]\nderive: {y: b + n}"));

    [Theory]
    [InlineData("{y: y, where: {n: 0}}", "n is dispersed", 0), InlineData("{y: y, log: y}", "takes 'log: x'", 2)]
    public void A_key_that_could_do_nothing_is_warned_of_or_refused(string plot, string words, int exitCode)
    {
        Folder.Write("c.yaml", $"{Model}derive: {{y: n}}\nplots: [{plot}]");
        Assert.Contains(words, Run("check c.yaml", exitCode).Error);
    }

    private async Task<string> ReportAsync(string yaml)
    {
        Folder.Write("c.yaml", Model + yaml);
        await CallAsync("run ./c.yaml --out ./r");
        return File.ReadAllText(Folder["r/report.html"]);
    }
}
