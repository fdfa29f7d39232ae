using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Figures;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Summaries;

namespace OrbitGrid.Results.Reports;

/// <summary>report.html: the answer first, then what supports it, then where it came from.</summary>
internal static class Report
{
    public const string Key = "report.html";

    private const int WarningsOnTop = 4;

    public static byte[] Of(Analysis analysis, bool isFinished)
    {
        var (plan, findings) = (analysis.Plan, new Findings(analysis));
        var campaign = plan.Campaign;
        var page = new Page(campaign.Name, campaign.Question ?? campaign.Name);
        page.Paragraph($"{(campaign.Question is null ? "" : $"{campaign.Name}. ")}{plan.Study.Description}. Runs: {analysis.Done:N0}; "
            + $"cases: {plan.CaseCount:N0}; replicates: {(campaign.Stop is null ? "" : "up to ")}{campaign.Replicates:N0}.", "note");
        if (!isFinished)
            page.Paragraph($"Unfinished: this describes {analysis.Done:N0} of {plan.RunCount:N0} runs.", "undecided");
        AddVerdicts(page, analysis);
        if (analysis.Failures.Total > 0)
            page.Paragraph($"{analysis.Failures.Total:N0} of the runs failed. They count against every bound, and their reasons are below.",
                "undecided");
        var warnings = campaign.Warnings.Union(analysis.Warnings).Select(warning => $"Warning: {warning}").ToList();
        warnings.Take(WarningsOnTop).ToList().ForEach(warning => page.Paragraph(warning, "warning"));
        if (warnings.Count > WarningsOnTop)
            page.Paragraph($"{warnings.Count - WarningsOnTop} more warnings follow the figure.", "warning");

        var gallery = new Gallery(analysis, findings.Headline);
        page.Charts("", gallery.Lead, "charts lead");
        warnings.Skip(WarningsOnTop).Concat(gallery.Unmet).ToList().ForEach(warning => page.Paragraph(warning, "warning"));
        page.Tables("Requirements", findings.Requirements);
        page.Tables("Solution", analysis.Solutions.Table);
        page.Tables("The rare event", [.. findings.Rare]);
        page.Charts("Figures", [.. gallery.Asks, .. gallery.Searches, .. gallery.AcrossCases, .. gallery.OfStudy]);
        page.Charts("Envelopes", gallery.Envelopes);
        page.Tables("Results", [.. findings.Summary, .. findings.Listings, findings.Percentiles, findings.Differences]);
        page.Charts("Distributions", gallery.Distributions);
        page.Charts("Inputs", gallery.Inputs);
        page.Tables("", findings.Sensitivities);
        page.Charts("Convergence, with 95 % intervals", gallery.Convergence);
        gallery.Notes.ForEach(note => page.Paragraph(note, "note"));
        page.Tables("Failures", findings.Failures);
        page.Tables("Worst runs", Worst(analysis, findings.Headline));
        page.Tables("Provenance", Provenance(analysis.Campaign, analysis.Reader.RunsByBuild));
        return page.Encode();
    }

    public static byte[] OfReplay(StoredCampaign campaign, string build, Run run, IReadOnlyList<Column> row)
    {
        var (plan, study) = (campaign.Plan, campaign.Plan.Study);
        var title = $"{plan.Campaign.Name}, run {run.Id.Number}";
        var page = new Page(title, title);
        var ofCase = plan.CaseParameters.Count == 0 ? "" : $" of the case {Words.Case(plan, run.Id.Case)}";
        page.Paragraph($"Replicate {run.Replicate}{ofCase}. {study.Description}.", "note");
        if (run.Error is { } reason)
            page.Paragraph($"The run failed. {reason}", "fail");
        var rows = run.Rows.ToLookup(one => one.Table, one => one.Row);
        foreach (var table in study.Figures.OfType<Cautions>().Select(figure => figure.Table))
        {
            foreach (var warning in rows[table])
                page.Paragraph($"Warning: {table.Fields[0].Get(warning)}", "warning");
        }

        var view = new RunView(study, run.BoxedParameters, run.BoxedResult, rows);
        page.Charts("", RunCharts.Own(study, view));
        page.Charts("Histories", RunCharts.Others(study, view));
        if (study.AllTables.Where(rows.Contains).ToList() is [_, ..] tables)
            page.Paragraph("What is constant is not drawn. The folder's tables have every value: "
                + $"{string.Join(", ", tables.Select(table => table.Name))}.", "note");
        page.Tables("Result", new TextTable("", ["column", "value", "unit", "meaning"],
            [.. row.Select(column => new[] { column.Name, column.Text(0) ?? "null", column.Unit, column.Meaning })], 4));
        page.Tables(
            "", study.Figures.OfType<Listing>().Select(listing => Findings.Listed(listing, listing.Title, [.. rows[listing.Table]])));
        page.Tables("Provenance", Provenance(campaign, [new(build, 1)]));
        return page.Encode();
    }

    private static void AddVerdicts(Page page, Analysis analysis)
    {
        foreach (var verdicts in analysis.Verdicts.GroupBy(verdict => verdict.Requirement)
            .OrderByDescending(alike => alike.Max(verdict => verdict.Outcome)))
        {
            var counts = verdicts.CountBy(verdict => verdict.Outcome).OrderByDescending(count => count.Key).ToList();
            var cases = verdicts.Count() == 1
                ? ""
                : $" (cases: {string.Join(", ", counts.Select(count => $"{count.Value:N0} {Word(count.Key)}"))})";
            page.Paragraph($"{counts[0].Key}: {verdicts.Key}{verdicts.Key.Scope}{cases}.", Word(counts[0].Key));
        }

        static string Word(Outcome outcome) => outcome.ToString().ToLowerInvariant();
    }

    /// <summary>The runs at the bad end of the first number that matters.</summary>
    private static TextTable? Worst(Analysis analysis, IReadOnlyList<string> headline)
    {
        var plan = analysis.Plan;
        if (headline.Select(name => plan.Metrics.Single(metric => metric.Name == name))
            .FirstOrDefault(metric => metric.Kind != FieldKind.Boolean) is not { } metric || analysis.Done < 2)
            return null;
        var title = $"The {(Sketch.IsLowWorst(plan, metric) ? "lowest" : "highest")} {metric.Name}";
        return new(title, ["case", "to see it again, from this folder", metric.Name], [..
            from worst in analysis.Sketches[metric.Name].Worst
            select new[]
            {
                plan.Label(plan.Id(worst.Run).Case), $"{Page.ReplayCommand}. {worst.Run} --out ../replay-{worst.Run}",
                SummaryTables.Figure(worst.Value),
            }], 2);
    }

    private static TextTable Provenance(StoredCampaign stored, IEnumerable<KeyValuePair<string, long>> runsByBuild)
    {
        var campaign = stored.Plan.Campaign;
        return new TextTable("", ["setting", "value"],
        [
            ["study", campaign.Study.Name], ["OrbitGrid", string.Join(", ", stored.Manifest.ToolVersions)], ["seed", $"{campaign.Seed}"],
            ["sampling", Names.Kebab($"{campaign.Sampling}")],
            .. runsByBuild.Take(50).Select(build => new[] { $"build {build.Key}", $"{build.Value:N0} of the runs" }),
            .. stored.Manifest.DataFiles.Take(50).Select(file => new[] { file.Key, $"SHA-256 {file.Value}" }),
            .. campaign.Fixed.Select(setting => new[] { setting.Parameter.Name, setting.Parameter.Format(setting.Value) })
                .Where(row => row[1] != "null"),
            .. campaign.Formulas.Select(formula => new[] { formula.Name, $"= {formula.Text}" }),
            .. campaign.Dispersions.Select(dispersion =>
                new[] { dispersion.Parameter.Name, CampaignJson.Law(dispersion).ToJsonString() }),
        ], 2, "manifest.json holds the whole resolved campaign.");
    }
}
