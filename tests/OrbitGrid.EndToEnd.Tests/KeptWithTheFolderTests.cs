using System.Text.Json.Nodes;

namespace OrbitGrid.EndToEnd.Tests;

/// <summary>What a finished folder must still be able to say.</summary>
public class KeptWithTheFolderTests : ToolTest
{
    [Fact]
    public void A_models_warning_stays_with_the_folder_and_goes_with_its_runs()
    {
        NeedsPosix();
        Folder.Write("c.yaml", """
            study: command
            replicates: 40
            model: {run: [sh, -c, 'read request; echo "{\"y\": 1, \"spare\": 2}"'], inputs: {x: 0}, outputs: [y]}
            """);
        const string Warning = "The program gives 'spare'";
        Assert.Contains(Warning, Run("run c.yaml --out a").Error);
        Assert.Contains(Warning, File.ReadAllText(Folder["a/report.html"]).Replace("&#39;", "'"));
        Assert.Contains(Warning, Run("report a").Error);
        foreach (var command in new[] { "run c.yaml --out a --json", "run c.yaml --out b --reuse a --json", "run c.yaml --out b --json" })
        {
            var outcome = JsonNode.Parse(Run(command).Output);
            Assert.Equal(0, (int)outcome["computed_runs"]);
            Assert.Single(outcome["warnings"].AsArray(), warning => ((string)warning).Contains(Warning));
        }
    }

    [Fact]
    public void Files_of_one_name_are_reused_and_compared_by_their_content()
    {
        const string Campaign = """
            study: orbit
            parameters: {duration_s: 60, gravity_degree: 0, third_bodies: false, srp_area_m2: 0}
            compare: {burns_file: big/burns.csv}

            """;
        Folder.Write("big/burns.csv", "time_s,along_m_s\n10,50\n");
        Folder.Write("small/burns.csv", "time_s,along_m_s\n10,1\n");
        Folder.Write("a.yaml", Campaign + "sweep: {burns_file: [big/burns.csv, small/burns.csv]}");
        Folder.Write("b.yaml", Campaign + "sweep: {burns_file: [small/burns.csv, big/burns.csv]}");
        Run("run a.yaml --out a");
        Assert.Equal(0, (int)JsonNode.Parse(Run("run b.yaml --out b --reuse a --json").Output)["computed_runs"]);
        Assert.Contains("the same results", Run("compare a b").Output);
    }

    [Fact]
    public void Text_outputs_and_kept_files_are_compared()
    {
        NeedsPosix();
        foreach (var (name, mode, number) in new[] { ("a", "safe", "1.0"), ("b", "safe", "1.00000000000001"), ("c", "lost", "2.0") })
        {
            Folder.Write("c.yaml", $$"""
                study: command
                model:
                  run: [sh, -c, 'read request; echo "peak {{number}}" > log.txt; echo "{\"y\": 1, \"mode\": \"{{mode}}\"}"']
                  keep: {files: [log.txt], when: always}
                  outputs: {y: real, mode: text}
                """);
            Run($"run c.yaml --out {name}");
        }

        Run("compare a b");
        var changes = JsonNode.Parse(Run("compare a c --json", exitCode: 1).Output)["files"].AsArray();
        Assert.Equal(["mode", "log.txt"], changes.Select(change => (string)change["item"]));
    }

    [Fact]
    public void A_report_that_cannot_be_written_names_the_cure()
    {
        Folder.Write("c.yaml", "study: formula\nmodel: {inputs: [x]}\nderive: {speed: x + 1}");
        Run("run c.yaml --out a");

        // A folder in its place stops every user, whereas permissions do not stop the administrator.
        File.Delete(Folder["a/report.html"]);
        Folder.Write("a/report.html/in-the-way", "");
        var refused = Run("report a", exitCode: 2);
        Assert.Contains("speed", refused.Output);
        Assert.Contains("Write it elsewhere with --out", refused.Error);
        Run("report a --out new/elsewhere.html");
        Assert.Contains("speed", File.ReadAllText(Folder["new/elsewhere.html"]));
        Run("report a --out c.yaml", exitCode: 2);
    }
}
