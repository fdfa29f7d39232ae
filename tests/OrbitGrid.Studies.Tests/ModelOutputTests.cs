using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Studies.Tests;

/// <summary>What the command study makes of a program's replies, printed values and templates.</summary>
public sealed class ModelOutputTests : IDisposable
{
    private readonly TempFolder _folder = new();
    private readonly StudyContext _context = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("""{"code": 3, "message": "diverged"}"""), InlineData("true"), InlineData("""["diverged"]""")]
    [InlineData("3"), InlineData("\"diverged\"")]
    public void An_error_of_any_type_fails_the_run(string error)
    {
        var reply = $$"""{"miss_m": 0, "error": {{error}}}""";
        Assert.Contains("The program says", Printing(reply, "[miss_m]").Error);
        var writing = Runs("model: {run: [cp, out.txt, r.json], outputs: {miss_m: {file: r.json}}}");
        Assert.Contains("The program says", writing[0].Error);
    }

    [Theory]
    [InlineData("null"), InlineData("false"), InlineData("0"), InlineData("[]"), InlineData("\"\"")]
    public void An_empty_error_is_none(string error)
    {
        Assert.Equal([2.0], Values(Printing($$"""{"miss_m": 2, "error": {{error}}}""", "[miss_m]")));
        Assert.Empty(_context.Warnings);
    }

    [Theory]
    [InlineData("""{"v": 1, "status": "failed"}""", "'status'"), InlineData("""{"v": 2, "v": 1}""", "twice")]
    [InlineData("""{"v": 1, "warning": ["coarse grid"]}""", "coarse grid")]
    [InlineData("{\"error\": \"diverged\"}\n{\"v\": 1}", "goes on")]
    [InlineData("{\"warning\": \"extrapolated\"}\n{\"v\": 1}", "extrapolated")]
    [InlineData("step 1 {\"Warning\": \"extrapolated\"}\r\nstep 2\r\n{\"v\": 1}", "extrapolated")]
    public void Every_key_of_a_reply_is_accounted_for(string reply, string warning)
    {
        Assert.Equal([1.0], Values(Printing(reply, "[v]")));
        Assert.Contains(warning, Assert.Single(_context.Warnings));
    }

    [Theory]
    [InlineData("""{"ok": 1}""", "", true), InlineData("""{"ok": 0.0}""", "", false)]
    [InlineData("OK = 1", ", after: OK", true), InlineData("T OK\n1 0", ", column: OK", false)]
    public void Zero_and_one_are_booleans(string printed, string source, bool meant) =>
        Assert.Equal([meant], Values(Printing(printed, $"{{ok: {{type: boolean{source}}}}}")));

    [Theory]
    [InlineData("RANGE = 0.15E 04", 1500), InlineData("RANGE = 1.5Q+03", 1500), InlineData("RANGE = 1.5-100", 1.5e-100)]
    [InlineData("RANGE = -1.#IND00", double.NaN), InlineData("RANGE = 1.#INF00", double.NaN)]
    [InlineData("RANGE ........ 12.5 KM", 12.5), InlineData("RANGE . . . . : .5", 0.5)]
    [InlineData("RANGE.......-3.5", -3.5)]
    [InlineData("RANGE: 12.5km", 12.5), InlineData("RANGE = 7, MASS = 3", 7), InlineData("RANGE = 9.8 m/s2", 9.8)]
    [InlineData("RANGE = 1\rRANGE = 2\r\n", 2), InlineData("The RANGE 250.", 250)]
    [InlineData("RANGE = 7 KM   DRY MASS (KG) = 3", 7), InlineData("RANGE=7 MASS=3", 7)]
    [InlineData("RANGE = 7 +/- 0.2 m", 7), InlineData("RANGE = 7 km / s ! at burnout", 7)]
    public void A_value_after_a_label_is_read_whole(string printed, double meant)
    {
        var value = Assert.Single(Values(Printing(printed, "{v: {after: RANGE}}")));
        Assert.Equal(meant, (double?)value ?? double.NaN);
        Assert.Empty(_context.Warnings);
    }

    [Theory]
    [InlineData("RANGE = 1 234 567.8"), InlineData("RANGE =\n42 ITERATIONS, NO CONVERGENCE")]
    [InlineData("RANGE = 1,234.5")]
    [InlineData("RANGE = 250\nRANGE 2 = 99"), InlineData("RANGE = 1.5 x 10^3"), InlineData("RANGE = 1.5E+")]
    [InlineData("RANGE = 0x1F"), InlineData("RANGE = 1'234"), InlineData("RANGE = 1_000"), InlineData("RANGE = ******")]
    [InlineData("RANGE = 12:30"), InlineData("RANGE = 3/4"), InlineData("RANGE = 2024-01-05")]
    [InlineData("RANGE = 1h30m")]
    [InlineData("RANGE =\nMASS = 3"), InlineData("RANGE = 1.2.3"), InlineData("RANGE = 1,5")]
    public void A_part_of_a_value_is_never_taken(string printed) =>
        Assert.NotNull(Printing(printed, "{v: {after: RANGE}}").Error);

    [Theory]
    [InlineData("RANGE = 1.5E+03", @"pattern: 'RANGE = ([\d.]+)'", "only a part")]
    [InlineData("RANGE = 5\nCROSS RANGE = 3", "after: RANGE", "both")]
    [InlineData("RANGE\n 12.5", "after: RANGE", "next line")]
    [InlineData("T ALT (KM)\n0 1", "column: ALT, unit: m", "without being converted")]
    [InlineData("RANGE = 12.5 KM", "after: RANGE, unit: m", "without being converted")]
    [InlineData("RANGE (KM) = 7.5", "after: RANGE (KM), unit: m", "in 'KM'")]
    [InlineData("RANGE IN FT: 7.5", "after: RANGE IN FT, unit: m", "in 'FT'")]
    [InlineData("range_km=7.5", "after: range_km, unit: m", "in 'km'")]
    [InlineData("RANGE = 7.5 [km]", "after: RANGE, unit: m", "in '[km]'")]
    [InlineData("T ALT\ns km\n0 1", "column: ALT, unit: m", "in 'km'")]
    [InlineData("T ALT\n(s) (x1000)\n0 1", "column: ALT", "x1000")]
    public void A_doubtful_reading_draws_a_warning(string printed, string source, string warning)
    {
        Assert.Null(Printing(printed, $"{{v: {{{source}}}}}").Error);
        Assert.Contains(warning, Assert.Single(_context.Warnings));
    }

    [Theory]
    [InlineData("= 12° 30' 15\"", "#' #\""), InlineData("= 12 deg 30 min 15 sec", "# min # sec")]
    [InlineData("= 2 h 30 min", "# min"), InlineData("= 1 day, 2:03:04", ", #:#:#"), InlineData("= 75.5 deg W", "W")]
    [InlineData("= 75.5W", "W"), InlineData("= 1.5 E 03", "E #")]
    [InlineData("= 1.5 million  MASS = 3", "million MASS = #")]
    [InlineData("= 12.5\nRANGE 1 SIGMA = 4", "SIGMA = #"), InlineData("= 1.5 + 2.0i", "+ #i")]
    public void Text_behind_a_number_is_named(string printed, string unread)
    {
        Assert.Null(Printing($"RANGE {printed}", "{v: {after: RANGE}}").Error);
        Assert.Contains($"'{unread}' behind", Assert.Single(_context.Warnings));
    }

    [Theory]
    [InlineData("RANGE (METERS)", "", "m"), InlineData("RANGE (FINAL)", "", "m"), InlineData("DELTA V", "", "m/s")]
    [InlineData("speed_m_s", "", "m/s"), InlineData("X(1)", "", "m"), InlineData("ALT MIN", "", "m")]
    [InlineData("POWER", "W", "W"), InlineData("TORQUE", "N m", "N m"), InlineData("SPEED", "KM/SEC", "km/s")]
    public void The_declared_unit_draws_no_warning(string label, string behind, string unit)
    {
        Assert.Equal([7.5], Values(Printing($"{label} = 7.5 {behind}", $"{{v: {{after: {label}, unit: {unit}}}}}")));
        Assert.Empty(_context.Warnings);
    }

    [Fact]
    public void A_workers_warning_may_stand_on_a_line_of_its_own()
    {
        _folder.Write("w.sh", """while read -r line; do echo '{"warning": "coarse"}'; echo '{"v": 1}'; done""");
        Installed.Program("sh");
        Assert.Equal([1.0], Values(Runs("model: {run: [sh, w.sh], worker: true, outputs: [v]}")[0]));
        Assert.Contains("coarse", Assert.Single(_context.Warnings));
    }

    [Fact]
    public void A_series_may_have_dates_for_times()
    {
        var run = Printing(
            "DATE  ALT\n2026-03-01 23:59:00  5\n2026-03-02 00:01:00  7",
            "{last: {column: ALT}, alt: {type: series, time: DATE, column: ALT}}", "history: {interval_s: 60}");
        Assert.Equal([7.0], Values(run));
        Assert.Equal([5.0, 6, 7], Assert.Single(run.Tracks).Values);
    }

    [Theory]
    [InlineData("{{x:10}}", 24.0, "      24.0"), InlineData("{{x}}", 2e-5, "2.0E-05")]
    [InlineData("{{x:g}}", 24.0, "24.0")]
    [InlineData("{{x:.0E}}", 300.0, "3.0E+02"), InlineData("{{x:4d}}", 24.0, "  24")]
    [InlineData("{{x:3}}", 24.0, "24."), InlineData("{{x:4.0d}}", 23.7, "  24"), InlineData("{{x:.0f}}", 23.7, "24")]
    public void A_real_in_a_template_has_its_decimal_point(string gap, double value, string written)
    {
        _folder.Write("deck.tmpl", $"<{gap}>");
        var run = Runs($$$"""
            model:
              run: [cat, deck]
              templates: [deck.tmpl]
              inputs: {x: 1.5}
              outputs: {deck: {type: text, pattern: '(<.*>)'}}
            parameters: {x: {{{value}}}}
            """)[0];
        Assert.Equal($"<{written}>", (string)Values(run)[0], ignoreCase: true);
    }

    [Theory]
    [InlineData("{{cd:8.3f}}", "5.0e-5", "1e-5", "too few digits")]
    [InlineData("{{cd:8.1f}}", "2.2", "0.01", "too few digits")]
    [InlineData("{{cd:12.5E}}", "5.0e-5", "1e-5", ""), InlineData("{{cd:8.3f}}", "0.0", "1", "")]
    [InlineData("{{cd}} {{cd|round}}", "2.2", "1", "no gap")]
    [InlineData("{{cd:10.0f}}", "24", "1", "no decimal point"), InlineData("{{cd:10.0d}}", "24", "1", "")]
    public void A_template_that_loses_the_draws_is_warned_of(string gap, string mean, string sigma, string warning)
    {
        _folder.Write("deck.tmpl", $"CD {gap}");
        Checked($$"""
            model: {run: [cat, deck], templates: [deck.tmpl], inputs: {cd: 1.5}, outputs: {v: {after: CD} } }
            replicates: 8
            disperse: {cd: {normal: {mean: {{mean}}, sigma: {{sigma}} } } }
            """);
        if (warning == "")
            Assert.Empty(_context.Warnings);
        else
            Assert.Contains(warning, Assert.Single(_context.Warnings));
    }

    [Fact, FullSuite]
    public void A_workers_output_may_be_named_id() => Assert.All(
        Worker("""def f(): return {"id": 42.5}""", "id"), run => Assert.Equal([42.5], Values(run)));

    [Fact, FullSuite]
    public void NumPy_is_seeded_when_a_model_first_imports_it_in_a_run()
    {
        // This stands in for NumPy, which the tests do not need: its generator also starts from the system's entropy.
        _folder.Write("numpy/__init__.py", "from . import random");
        _folder.Write("numpy/random.py",
            "from random import Random\n_state = Random()\nseed, normal = _state.seed, _state.random");
        var late = Worker("def f():\n    import numpy\n    return {'v': numpy.random.normal()}", "v", ", numpy");
        var seeded = Worker("def f(seed):\n    import random\n    return {'v': random.Random(seed).random()}", "v");
        Assert.Equal(seeded.Select(Values), late.Select(Values));
    }

    private static object[] Values(Run run)
    {
        Assert.Null(run.Error);
        return (object[])run.BoxedResult;
    }

    private List<Run> Worker(string function, string output, string moreFiles = "")
    {
        Installed.Program("python3");
        _folder.Write("orbitgrid.py", File.ReadAllText(Path.Combine(Repository.Root, "campaigns", "orbitgrid.py")));
        _folder.Write("m.py", $"import orbitgrid\n@orbitgrid.model\n{function}");
        var model = $"run: [python3, m.py], files: [orbitgrid.py{moreFiles}], worker: true, outputs: [{output}]";
        return Runs($"model: {{{model}}}\nreplicates: 3");
    }

    private Run Printing(string printed, string outputs, string more = "")
    {
        _folder.Write("out.txt", printed);
        return Runs($"model: {{run: [cat, out.txt], outputs: {outputs}}}\n{more}")[0];
    }

    private Plan Checked(string yaml)
    {
        Installed.Program("cat");
        var catalog = new StudyCatalog(BuiltInStudies.All);
        var plan = new Plan(
            CampaignReader.ReadText($"study: command\n{yaml}", _folder["c.yaml"], catalog, Overrides.None));
        plan.Check(_context);
        return plan;
    }

    private List<Run> Runs(string yaml)
    {
        var plan = Checked(yaml);
        List<Run> runs = [.. plan.CreateRuns(Enumerable.Range(0, (int)plan.RunCount).Select(run => plan.Id(run)))];
        plan.Study.SimulateBoxed(runs, _context);
        plan.Study.EndWorkers();
        return runs;
    }
}
