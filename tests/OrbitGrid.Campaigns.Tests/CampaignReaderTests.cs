using System.Text;
using CsCheck;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Campaigns.Tests;

public class CampaignReaderTests
{
    private const string Everything = """
        name: all
        seed: 9007199254740993
        replicates: 3
        parameters: {negate: yes, label: "caf\u00e9"}
        sweep:
          rows: {from: 0, to: 4, step: 2}
        cases:
          - &first {mischief: none, sleep_ms: 0.1}
          - {<<: *first, mischief: fail}
        disperse:
          x_m: {truncated_normal: {mean: 0, sigma: 2, min: -1}}
          sigma: {choice: {values: [1, 2], weights: [1, 3]}}
        show: [{title: T, where: {mischief: none}, columns: rows, metrics: [y_m]}]
        """;

    [Theory]
    [InlineData("parameters:\n  x: 1", "c.yaml:3:3: probe has no parameter 'x'.")]
    [InlineData("parameters:\n  sleep: 1", "c.yaml:3:3: probe has no parameter 'sleep'. Did you mean 'sleep_ms'?")]
    [InlineData("replicats: 5", "c.yaml:2:1: A campaign has no key 'replicats'. Did you mean 'replicates'?")]
    [InlineData("x_m: 5", "c.yaml:2:1: x_m is a parameter. Indent it under 'parameters:'.")]
    [InlineData("seed: 1\nSeed: 2", "c.yaml:3:1: The key 'seed' is given twice, first on line 2.")]
    [InlineData("parameters: {x_m: 5 m}", "c.yaml:2:19: x_m needs a number, not '5 m'. Write the number alone; its unit is m.")]
    [InlineData("parameters:\n  x_m: 1,5", "c.yaml:3:8: x_m needs a number, not '1,5'. Write decimals with a point")]
    [InlineData("parameters: {x_m: .nan}", "x_m needs a number")]
    [InlineData("parameters: {x_m: 2000}", "x_m is 2000, which is out of range. Allowed: -1000 to 1000.")]
    [InlineData("parameters: {x_m: }", "x_m has no value.")]
    [InlineData("parameters: {x_m: [1, 2]}", "Several values go under 'sweep'")]
    [InlineData("parameters: {rows: 1.5}", "rows needs a whole number")]
    [InlineData("parameters: {negate: maybe}", "negate needs true or false")]
    [InlineData("parameters: {mischief: hnag}", "Did you mean 'hang'?")]
    [InlineData("parameters: {data_file: absent.txt}", "c.yaml:2:25: The file 'absent.txt' does not exist.")]
    [InlineData("parameters: {negate: true}\nsweep:\n  rows: [1, 60]",
        "c.yaml:4:9: rows is at most 50 with negate. Lower it. (Case 1: rows = 60.)")]
    [InlineData("parameters: {x_m: 1}\nsweep: {x_m: [1, 2]}", "x_m is under 'sweep' and also under 'parameters'")]
    [InlineData("sweep: {x_m: []}", "needs from 1 to 100,000 values")]
    [InlineData("sweep: {x_m: [1, 1.0]}", "holds '1' twice")]
    [InlineData("sweep: {x_m: {from: 1, to: 2}}", "either 'count' or 'step'")]
    [InlineData("sweep: {x_m: {from: 1, to: 2, step: 0}}", "does not lead from")]
    [InlineData("sweep: {x_m: {from: 0, to: 2, count: 3, scale: log}}", "same side of zero")]
    [InlineData("sweep: {x_m: {from: 1, to: 2, count: 9999}, sigma: {from: 1, to: 2, count: 9999}}", "the limit is 1,000,000")]
    [InlineData("replicates: 6e8\nsweep: {x_m: [1, 2]}", "c.yaml:2:13: This makes 1,200,000,000 runs; the limit is 1,000,000,000.")]
    [InlineData("replicates: 0", "replicates needs a whole number from 1")]
    [InlineData("disperse: {x_m: {gaussian: {}}}", "There is no distribution 'gaussian'.")]
    [InlineData("disperse: {x_m: {normal: {mean: 1}}}", "normal needs 'sigma'.")]
    [InlineData("disperse: {x_m: {normal: {mean: 1, sigma: -1}}}", "a sigma of zero or more")]
    [InlineData("disperse: {x_m: {uniform: {min: 2, max: 1}}}", "min below max")]
    [InlineData("disperse: {x_m: {uniform: {min: 0, max: 5000}}}", "out of range")]
    [InlineData("disperse: {rows: {normal: {mean: 1, sigma: 1}}}", "Use uniform or choice")]
    [InlineData("show: [{metrics: [ym]}]", "Did you mean 'y_m'?")]
    [InlineData("parameters:\n\tx_m: 1", "c.yaml:3:1: This is not valid YAML. Indent with spaces, not tabs.")]
    [InlineData("parameters: {x_m: 1", "This is not valid YAML.")]
    [InlineData("seed: *nowhere", "No complete anchor")]
    [InlineData("---\nstudy: probe", "A second document")]
    [InlineData("cases: [[[[[[[[[[[[[[[[[[[[1]]]]]]]]]]]]]]]]]]]]", "nested deeper than the limit of 16")]
    public void Bad_input_names_place_cause_and_cure(string yaml, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Yaml.Plan(yaml)).Message);

    [Fact]
    public void An_alias_bomb_is_refused_before_it_is_expanded()
    {
        var levels = Enumerable.Range(1, 12).Select(i => $"k{i}: &a{i} [{string.Join(", ", Enumerable.Repeat($"*a{i - 1}", 9))}]");
        Assert.Contains(
            "aliases expanded", Assert.Throws<InputException>(() => Yaml.Plan("k0: &a0 x\n" + string.Join('\n', levels))).Message);
    }

    [Fact]
    public void An_oversized_file_is_refused()
    {
        using var folder = new TempFolder();
        var path = folder.Write("big.yaml", new string('#', Limits.CampaignBytes + 1));
        Assert.Contains("limit of 1 MiB",
            Assert.Throws<InputException>(() => CampaignReader.ReadFile(path, ProbeStudy.Catalog, Overrides.None)).Message);
    }

    [Theory]
    [InlineData("{from: 0, to: 0.4, step: 0.1}", new[] { 0, 0.1, 0.2, 0.3, 0.4 })]
    [InlineData("{from: -0.3, to: 0.15, step: 0.1}", new[] { -0.3, -0.2, -0.1, 0, 0.1 })]
    [InlineData("{from: 60, to: 10, count: 3}", new double[] { 60, 35, 10 })]
    [InlineData("{from: 1, to: 1000, count: 4, scale: log}", new double[] { 1, 10, 100, 1000 })]
    [InlineData("{from: 1, to: 8, step: 2, scale: log}", new double[] { 1, 2, 4, 8 })]
    [InlineData("[1e1, 2.0D1, 1_00]", new double[] { 10, 20, 100 })]
    public void A_sweep_gives_the_numbers_that_a_user_would_write(string axis, double[] expected) =>
        Assert.Equal(expected, Yaml.Plan($"sweep: {{x_m: {axis}}}").Parameters().Select(p => p.XM));

    [Fact]
    public void Cases_override_parameters_and_cross_with_the_sweep() => Assert.Equal(
        [(5.0, 1), (5, 2), (7, 1), (7, 2)],
        Yaml.Plan("parameters: {x_m: 5}\nsweep: {rows: [1, 2]}\ncases: [{}, {x_m: 7}]").Parameters().Select(p => (p.XM, p.Rows)));

    [Fact]
    public void Set_fixes_a_parameter_wherever_it_varied()
    {
        var plan = Yaml.Plan(Everything, "rows=1", "rows=9", "mischief=none", "X_M=4");
        Assert.Equal(1, plan.CaseCount);
        Assert.All(plan.Parameters(), p => Assert.Equal((9, Mischief.None, 4), (p.Rows, p.Mischief, p.XM)));
    }

    [Fact]
    public void The_resolved_campaign_reads_back_as_the_same_runs()
    {
        var plan = Yaml.Plan(Everything);
        var stored = CampaignReader.ReadStored(Node.FromJson(CampaignJson.Write(plan.Campaign), new Location("m")), ProbeStudy.Catalog, []);
        Assert.Null(CampaignJson.Difference(stored, plan.Campaign));
        Assert.Equal(9007199254740993, stored.Seed);
        Assert.Equal(plan.Parameters(), new Plan(stored).Parameters());
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("latin1", false)]
    public void A_file_reads_the_same_however_it_was_saved(string name, bool mark)
    {
        using var folder = new TempFolder();
        var encoding = Encoding.GetEncoding(name);
        var path = folder.Write("c.yaml",
            [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes("Study: Probe\r\nparameters:\r\n  Label: caf\u00e9\r\n")]);
        Assert.Equal("caf\u00e9", new Plan(CampaignReader.ReadFile(path, ProbeStudy.Catalog, Overrides.None)).Parameters()[0].Label);
    }

    [Theory]
    [InlineData(949, "\uC704\uC131")]
    [InlineData(1251, "\u041B\u0443\u043D\u0430")]
    public void Another_code_page_is_harmless_in_a_comment_and_refused_in_a_value(int page, string word)
    {
        Assert.Equal("c", Read($"study: probe # {word}").Name);
        Assert.Contains("c.yaml:2:7: name holds characters of an unknown code page.",
            Assert.Throws<InputException>(() => Read($"study: probe\nname: {word}")).Message);

        Campaign Read(string yaml) => CampaignReader.ReadText(
            TextDecoding.Decode(CodePagesEncodingProvider.Instance.GetEncoding(page).GetBytes(yaml)), "c.yaml", ProbeStudy.Catalog,
            Overrides.None);
    }

    [Fact]
    public void A_mutated_campaign_gives_a_plan_or_a_clear_error() =>
        Gen.Select(Gen.Int[0, Everything.Length - 1], Gen.Char["{}[]:,-&*#'\"\n\t !|>?%e09\0"]).Array[1, 4].Sample(edits =>
        {
            var text = Everything.ToCharArray();
            foreach (var (index, character) in edits)
                text[index] = character;
            var error = Record.Exception(() => Yaml.Plan(new string(text)));
            Assert.True(error is null || (error is InputException && error.Message.StartsWith("c.yaml", StringComparison.Ordinal)),
                error?.ToString());
        }, seed: "0000000000001", iter: 3000, threads: 1);
}
