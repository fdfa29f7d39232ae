namespace OrbitGrid.EndToEnd.Tests;

[FullSuite]
public class FormulaAndRareTests : ToolTest
{
    private const string Media = """
        study: media
        replicates: 300
        sweep: {ionosphere: [none, klobuchar]}
        disperse: {elevation_deg: {uniform: {min: 10, max: 80}}}

        """;

    [Fact]
    public void A_formula_is_added_and_edited_without_a_run_and_works_wherever_an_output_does()
    {
        const string Formulas = """
            derive:
              low: elevation_deg < 45
              slant: {value: "if(ionosphere == 'none', 1, 2) / sin(radians(elevation_deg)) + 0 * pressure_hpa", unit: m}
            compare: {ionosphere: none}
            requirements: [{metric: slant, percentile: 50, at_most: 5}]
            show: [{metrics: [low, slant]}]
            """;
        Folder.Write("c.yaml", Media);
        Run("run c.yaml --out r");
        var parts = Duck.PartFiles(Folder["r"]);
        foreach (var factor in new[] { 2, 3 })
        {
            Folder.Write("c.yaml", Media + Formulas.Replace("1, 2)", $"1, {factor})"));
            Assert.Contains("slant", Run("run c.yaml --out r").Output);
            Assert.Equal(parts, Duck.PartFiles(Folder["r"]));
            var joined = $"{Duck.Runs(Folder["r"])} join '{Folder["r"]}/derived.parquet' using (run)";
            Assert.Equal(600, Duck.Value<long>(
                $"select count(*) from {joined} where low = (elevation_deg < 45) and abs(slant * sin(radians(elevation_deg)) - "
                + $"if(ionosphere = 'none', 1, {factor})) < 1e-12"));
            Assert.Equal(Duck.Value<double>($"select avg(slant) * {factor - 1} from {joined} where ionosphere = 'none'"),
                Duck.Value<double>($"select difference from '{Folder["r"]}/differences.parquet' where metric = 'slant'"), tolerance: 1e-9);
        }

        Assert.EndsWith(",low,slant", Run("export r").Output.Split('\n')[0]);
        Assert.Contains("slant", Run("replay r 3 --out again").Output);
        Run("verify r");
        Folder.Write("c.yaml", Media);
        Run("run c.yaml --out r");
        Assert.False(File.Exists(Folder["r/derived.parquet"]));
    }

    [Theory]
    [InlineData("floor(x)", "above: 3", "g >= 3", "at_most: 1e-4", 1000, 4)]
    [InlineData("max(x - 5, 10 * (y - 4.3))", "above: 0", "g > 0", "at_most: 1e-6", 1000, 4)]
    [InlineData("floor(x)", "above: 4", "g >= 4", "at_most: 1e-5", 1000, 5)]
    [InlineData("if(y > 2, null, x)", "above: 4", "g > 4", "at_least: 0.01", 1000, 5)]
    public void A_search_does_not_pass_what_ties_a_second_margin_or_missing_values_make_false(
        string g, string side, string hit, string limit, int runs, int exitCode)
    {
        Folder.Write("c.yaml", $$$"""
            study: formula
            model: {inputs: [x, y]}
            replicates: {{{runs}}}
            disperse: {x: &z {normal: {mean: 0, sigma: 1}}, y: *z}
            derive: {g: "{{{g}}}", hit: {{{hit}}} }
            rare: {metric: g, {{{side}}} }
            requirements: [{metric: hit, {{{limit}}} }]
            """);
        Assert.Contains(exitCode == 4 ? "fail" : "undecided", Run("run c.yaml", exitCode).Output);
    }

    [Fact]
    public void Formulas_serve_stop_and_sensitivity_and_a_mistake_has_its_column()
    {
        var model = RareProblems.Campaign(2, "x1 + 2 * x2").Replace("rare: {metric: g, below: 0}\n", "replicates: 8192\n");
        Folder.Write("stop.yaml", model + "stop: {metric: g, half_width: 0.2}");
        Run("run stop.yaml --out stop");
        Assert.Equal(512, Duck.Value<long>($"select count(*) from {Duck.Runs(Folder["stop"])}"));
        Folder.Write("sobol.yaml", model + "sensitivity: true");
        Run("run sobol.yaml --out sobol");
        Assert.Equal(
            0.8, Duck.Value<double>($"select total from '{Folder["sobol"]}/sensitivity.parquet' where input = 'x2'"), tolerance: 0.05);
        Folder.Write("bad.yaml", model.Replace("2 * x2", "2 * x22"));
        Assert.Contains(
            "bad.yaml:4:15: g: There is no parameter, output or formula 'x22'. Did you mean 'x2'?", Run("check bad.yaml", 2).Error);
    }

    [Fact]
    public void A_rare_event_is_judged_listed_replayed_and_kept_out_of_the_runs()
    {
        var yaml = RareProblems.Campaign(2, "4 * sqrt(2) - x1 - x2")
            .Replace("derive:\n", "replicates: 100\nderive:\n").Replace("disperse:", "  ok: g > 0\ndisperse:");
        Folder.Write("c.yaml", yaml
            + "requirements: [{metric: ok, at_least: 0.9999}, {metric: rare, at_most: 1e-4}, {metric: g, percentile: 0.01, at_least: 0}]");
        Assert.Contains("The rare event adds about", Run("check c.yaml").Output);
        Run("run c.yaml --out r");
        Run("run c.yaml --out one --threads 1 --lanes 1");
        Assert.Equal(File.ReadAllBytes(Folder["r/rare.parquet"]), File.ReadAllBytes(Folder["one/rare.parquet"]));
        Assert.Equal(3.17e-5, Duck.Value<double>(
            $"select probability from '{Folder["r"]}/rare.parquet' where ci_low < probability and runs > 1e4"), tolerance: 1e-5);
        Assert.Equal(3, Duck.Value<long>($"select count(*) from '{Folder["r"]}/requirements.parquet' where verdict = 'pass'"));
        Assert.Equal(100, Duck.Value<long>($"select count(*) from {Duck.Runs(Folder["r"])}"));

        var number = Duck.Value<long>($"select min(run) from '{Folder["r"]}/rare_runs.parquet' where x1 + x2 > 4 * sqrt(2)");
        Assert.Contains("Its value is the one that the search found", Run($"replay r {number} --out event").Error);
        Assert.EndsWith(",false", Run("export event").Output.TrimEnd());
        Assert.Contains("or one that rare_runs.parquet lists", Run($"replay r {number + 1} --out none", 2).Error);
        Run("verify r");
        Assert.Contains("The chance that g &lt; 0", File.ReadAllText(Folder["r/report.html"]));

        Folder.Write("c.yaml", yaml + "requirements: [{metric: rare, at_most: 1e-5}]");
        Assert.Contains("fail", Run("run c.yaml --out r", 4).Output);
    }

    [Fact]
    public void A_search_that_is_killed_goes_on_to_the_same_bits()
    {
        Folder.Write("c.yaml", RareProblems.All["RP63"].Yaml.Replace("below: 0", "below: 0, repetitions: 30"));
        Run("run c.yaml --out whole");
        using (var doomed = Start("run c.yaml --out r"))
        {
            Assert.True(SpinWait.SpinUntil(() => Directory.Exists(
                Folder["r/work"]) && Directory.GetFiles(Folder["r/work"], "rare-*.3", SearchOption.AllDirectories) is not [], 60_000));
            doomed.Kill();
        }

        Assert.False(File.Exists(Folder["r/rare.parquet"]));
        Assert.Contains("not finished", Run("report r").Error);
        Run("run c.yaml --out r");
        Assert.Equal(File.ReadAllBytes(Folder["whole/rare.parquet"]), File.ReadAllBytes(Folder["r/rare.parquet"]));
    }
}
