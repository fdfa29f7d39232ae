using System.Diagnostics;
using System.Text.Json.Nodes;
using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Results;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Testing;

namespace OrbitGrid.Benchmarks;

/// <summary>The work after the last run, on a store that takes 20 ms to answer.</summary>
internal sealed class S3Benchmark : IBenchmark
{
    private const int Parts = 20_000;

    public string Name => "s3";

    public IEnumerable<Figure> Measure()
    {
        using var scratch = new Scratch();
        using var s3 = new DistantS3();

        // A run of a second is a part of its own.
        Run("slow", $"{{study: probe, replicates: {Parts}, parameters: {{sleep_ms: 1000}}}}", "--threads", "250");
        var commits =
            s3.Copied.Where(copy => copy.Key.StartsWith("slow/runs/", StringComparison.Ordinal) && copy.Key.Contains("-1.")).ToList();
        yield return new($"{commits.Count:N0} parts from 250 threads: from the last run's commit to the exit",
            $"{Stopwatch.GetElapsedTime(commits.Max(copy => copy.Value)).TotalSeconds:0.0} s; {Files("slow").Count} files left", "60 s");

        var yaml = $"{{study: probe, replicates: {Parts}}}";
        StoreFormat1("old", yaml);
        var seconds = Timing.Seconds(() => Run("old", yaml));
        yield return new(
            $"{Parts:N0} parts of format 1, all there: start to exit", $"{seconds:0.0} s; {Files("old").Count} files left", "60 s");

        Run("large", "{study: probe, replicates: 4000000}");
        s3.BytesRead = 0;
        seconds = Timing.Seconds(() => Tool("report", "s3://bucket/large"));
        yield return new($"The report of {Files("large").Sum() / 1e6:0} MB in {Files("large").Count} files",
            $"{seconds:0.0} s; {(double)s3.BytesRead / Files("large").Sum():0.00} times their bytes read", "4 files; once");

        void Run(string name, string campaign, params string[] options)
        {
            File.WriteAllText($"{scratch.Path}/c.yaml", campaign);
            Tool(["run", "c.yaml", "--out", $"s3://bucket/{name}", .. options]);
        }

        void Tool(params string[] arguments)
        {
            using var tool = new ToolProcess(scratch.Path, [.. ToolProcess.Tool, .. arguments], s3.Environment);
            tool.Expect(0, seconds: 900);
        }

        List<long> Files(string name) =>
            [.. s3.Objects.Where(item => item.Key.StartsWith($"{name}/runs/", StringComparison.Ordinal))
                .Select(item => (long)item.Value.Length)];

        void StoreFormat1(string name, string campaign)
        {
            var plan = new Plan(CampaignReader.ReadText(campaign, "c.yaml", ProbeStudy.Catalog, Overrides.None));
            var manifest = JsonNode.Parse(Manifest.Of(plan.Campaign).Encode());
            manifest["format_version"] = 1;
            s3.Objects[$"{name}/{Manifest.Key}"] = System.Text.Encoding.UTF8.GetBytes(manifest.ToJsonString());
            Parallel.For(0, Parts, run =>
            {
                var runs = plan.CreateRuns([plan.Id(run)]);
                plan.Study.Evaluate(runs, new StudyContext());
                s3.Objects[$"{name}/runs/{new RunRange(run, 1)}.parquet"] = ParquetFile.Encode(EncodedPart.RunColumns(plan, runs));
            });
        }
    }
}

internal sealed class HundredMillionBenchmark : IBenchmark
{
    public string Name => "hundred-million";

    public IEnumerable<Figure> Measure()
    {
        using var scratch = new Scratch();
        var (seconds, megabytes, folder) = scratch.Run("{study: probe, replicates: 100000000}");
        var sizes = new DirectoryInfo($"{folder}/runs").GetFiles().Select(file => file.Length / 1e6).Order().ToList();
        yield return new("100,000,000 trivial runs, start to exit",
            $"{seconds:0} s, {megabytes:0} MB; {sizes.Count} files, the median of {sizes[sizes.Count / 2]:0} MB", "500 MB");
    }
}
