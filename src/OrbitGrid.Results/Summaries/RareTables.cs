using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Columns;

namespace OrbitGrid.Results.Summaries;

/// <summary>A rare event's findings as files, and as tables for people.</summary>
internal static class RareTables
{
    public const string Key = "rare.parquet", RunsKey = "rare_runs.parquet", InputsKey = "rare_inputs.parquet",
    CurveKey = "rare_curve.parquet";

    public const string LimitOfSearch =
        "A search cannot exclude a narrow way to the event of which the output gives no sign nearby, such as a resonance.";

    private const int MostCases = 60, CasesInDetail = 4, MostDrivers = 5;

    public static IEnumerable<(string Key, Column[] Columns)> Files(Plan plan, RareFindings found)
    {
        if (plan.Campaign.Rare is not { } rule)
            yield break;
        yield return (Key, SummaryFile.ByCase(plan, found.Cases, one => one.Case, rows =>
        [
            .. Chance(rows, one => one.Chance),
            Column.Integer("runs", rows, one => one.Runs) with { Meaning = "The runs that the search made" },
            Column.Integer("repetitions", rows, one =>
                one.Repetitions) with { Meaning = "Independent searches, whose scatter gives the interval" },
            Column.Flag("trusted", rows, one => IsTrusted(one)) with { Meaning = "Whether the estimate can be relied on" },
            Column.Text("caution", rows, one => one.Caution == RareCaution.None ? null : Names.Kebab($"{one.Caution}")),
            Column.Real("valueless_share", rows, one =>
                one.ValuelessShare) with { Meaning = "Of the chance, in runs that failed, gave null or are censored" },
            Column.Flag("from_probes", rows, one => one.IsFromProbes)
                with { Meaning = "Whether the estimate is that of the probes with widened inputs" },
            Column.Real("assured_high", rows, one => one.AssuredHigh)
                with { Meaning = "Upper end of the 95 % interval from the independent runs alone, which holds for any event" },
        ]));
        yield return (RunsKey, SummaryFile.ByCase(plan, [.. found.Cases.SelectMany(one => one.Examples)], run => run.Case, rows =>
        [
            Column.Integer("run", rows, run => run.Number),
            Column.Real(rule.Metric.Name, rows, run => run.Value) with { Unit = rule.Metric.Unit, Meaning = rule.Metric.Help },
            .. plan.Campaign.Dispersions.Select(dispersion => Column.Of(dispersion.Parameter, rows, run => run.Parameters)),
        ]));
        yield return (InputsKey, SummaryFile.ByCase(
            plan, [.. found.Cases.SelectMany(one => one.Drivers, (one, driver) => (one.Case, Driver: driver))], row => row.Case, rows =>
        [
            Column.Text("input", rows, row => row.Driver.Input),
            Column.Real("share", rows, row => row.Driver.Share) with { Meaning = "Its part in the event" },
            Column.Real("shift_sigma", rows, row => row.Driver.Shift) with { Meaning = "Its mean in the event, as a standard normal draw" },
        ]));
        yield return (CurveKey, SummaryFile.ByCase(
            plan, [.. found.Cases.SelectMany(one => one.Curve, (one, point) => (one.Case, Point: point))], row => row.Case, rows =>
        [
            Column.Real("limit", rows, row => row.Point.X) with { Unit = rule.Metric.Unit, Meaning = "A value of the output" },
            .. Chance(rows, row => row.Point.Y),
        ]));

        static Column[] Chance<T>(List<T> rows, Func<T, Numerics.Statistics.Estimate> of) =>
        [
            Column.Real("probability", rows, row => of(row).Value) with { Meaning = "The chance that the output passes the limit" },
            Column.Real("ci_low", rows, row => of(row).Low) with { Meaning = "Lower end of its 95 % interval" },
            Column.Real("ci_high", rows, row => of(row).High) with { Meaning = "Upper end of its 95 % interval" },
        ];
    }

    public static IEnumerable<TextTable> ForPeople(Plan plan, RareFindings found)
    {
        if (found.Cases is [])
            yield break;
        var rule = plan.Campaign.Rare!;
        var labelled = plan.CaseParameters.Count > 0;
        yield return Table($"The chance that {rule}", ["chance", "95 % interval", "runs", ""], 0, found.Cases.Take(MostCases)
            .Select(one => (one.Case, new[]
        {
            one.Chance.Value > 0 ? Figure(one.Chance.Value) : "-",
            one.Chance.Low > 0
                ? $"{Figure(one.Chance.Low)} to {Figure(one.Chance.High)}"
                : $"under {Figure(one.Chance.High)}", $"{one.Runs:N0}",
            !IsTrusted(one) ? "not to be trusted" : one.Caution == RareCaution.BelowFloor ? "rarer than down_to"
                : one.IsFromProbes ? "from the probes" : "",
        })), string.Join('\n', NotesOnChances(found)));

        var detailed = Detailed(found);
        var drivers = detailed.SelectMany(one => one.Drivers.Where(driver => driver.Share >= 0.005).Take(MostDrivers), (one, driver) =>
            (one.Case, new[] { driver.Input, $"{100 * driver.Share:0} %", double.IsNaN(driver.Shift)
                ? "-"
                : $"{driver.Shift:+0.0;-0.0;0.0} sigma" })).ToList();
        if (drivers is not [])
            yield return Table(
                "What drives it", ["input", "share", "mean in the event"], 1, drivers, $"{InputsKey} has all the inputs and cases.");
        var examples = detailed.SelectMany(one => one.Examples, (one, run) => (one.Case, new[]
        {
            $"orbitgrid replay DIR {run.Number} --out DIR2", double.IsNaN(run.Value) ? "none" : SummaryTables.Figure(run.Value),
        })).ToList();
        if (examples is not [])
            yield return Table(
                "Runs in which it happened", ["to see it", rule.Metric.Name], 1, examples, $"{RunsKey} has those of all cases.");

        TextTable Table(string title, string[] header, int labels, IEnumerable<(int Case, string[] Cells)> rows, string note) =>
            new(title, labelled
                ? ["case", .. header]
                : header, [.. rows.Select(row => labelled ? [plan.Label(row.Case), .. row.Cells] : row.Cells)],
                labels + (labelled ? 1 : 0), note);
    }

    public static string Figure(double chance) =>
        double.IsNaN(chance) ? "-" : chance.ToString(chance == 0 ? "0" : chance > 0.99 ? "0.000000" : chance >= 0.01 ? "0.000" : "0.00e0");

    private static IEnumerable<string> NotesOnChances(RareFindings found)
    {
        if (found.Cases.Exists(one => one.IsFromProbes))
            yield return "from the probes: searches with widened inputs found more of the event than following the output did.";
        var extrapolated = found.Cases.FindAll(one => one.IsExtrapolated && one.AssuredHigh > 10 * one.Chance.High);
        if (extrapolated is not [])
        {
            yield return LimitOfSearch;
            yield return $"Its independent runs alone show only a chance under {extrapolated.Max(one => one.AssuredHigh):0.0e0}.";
        }

        if (found.Cases.Count > MostCases)
            yield return $"{Key} has all the cases.";
    }

    private static List<RareCase> Detailed(RareFindings found)
    {
        var all = found.Cases.FindAll(one => one.Examples is not []);
        return [.. Enumerable.Range(0, all is [] ? 0 : CasesInDetail)
            .Select(i => all[i * (all.Count - 1) / (CasesInDetail - 1)]).DistinctBy(one => one.Case)];
    }

    private static bool IsTrusted(RareCase found) =>
        found.Caution is RareCaution.None or RareCaution.BelowFloor
            || (found.Caution == RareCaution.PlainRuns && found.RelativeHalfWidth <= 0.5);
}
