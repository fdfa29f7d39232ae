using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Planning;
using OrbitGrid.Campaigns.Rare;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Parts;
using OrbitGrid.Studies;
using OrbitGrid.Testing;

namespace OrbitGrid.Benchmarks;

internal sealed class RareCoverageBenchmark : IBenchmark
{
    private const int Seeds = 200;

    public string Name => "rare-coverage";

    public static Plan PlanOf(string yaml) =>
        new(CampaignReader.ReadText(yaml, "c.yaml", new StudyCatalog(BuiltInStudies.All), Overrides.None));

    public IEnumerable<Figure> Measure()
    {
        foreach (var (name, (yaml, chance)) in RareProblems.All)
        {
            var results = Enumerable.Range(1, Seeds).AsParallel()
                .Select(seed => Repetition.Decode<RareResult>(new RareSearch(PlanOf($"{yaml}seed: {seed}"), 0).Result(new()))).ToList();
            var trusted = results.FindAll(one => one.Caution == RareCaution.None);
            yield return new($"{name} at the defaults, {Seeds} seeds",
                $"{trusted.Count} trusted, of which {trusted.Count(Covers)} cover; "
                + $"{results.Count(one => one.Estimate != one.Levels)} from the probes; "
                + $"mean {results.Average(one => one.Estimate.Probability) / chance:0.000} of the truth; half-width "
                + $"{results.Average(one => one.Estimate.RelativeHalfWidth):0 %} in {results.Average(one => one.Runs):N0} runs",
                "90 % of the trusted cover");

            bool Covers(RareResult one) => one.Estimate.Bounds().Low <= chance && chance <= one.Estimate.Bounds().High;
        }
    }
}

internal sealed class FormulaBenchmark : IBenchmark
{
    private const int Rows = 100_000;

    public string Name => "formula";

    public IEnumerable<Figure> Measure()
    {
        var plan = RareCoverageBenchmark.PlanOf(
            RareProblems.Campaign(3, "if(x1 > 0 and not x2 > 1, sqrt(x1^2 + x2^2), exp(x3) * sin(x1)) / max(x3, 2)"));
        var runs = plan.CreateRuns(Enumerable.Range(0, Rows).Select(run => plan.Id(run)));
        plan.Study.Evaluate(runs, new());
        var columns = EncodedPart.RunColumns(plan, runs).ToDictionary(column => column.Name);
        var formulas = new FormulaColumns(plan);
        yield return new("A formula of 14 operations, from columns to a column, one core",
            $"{Rows / Timing.MedianSeconds(9, () => formulas.Of(columns))[0] / 1e6:0.0} million rows/s", "1 million");
    }
}
