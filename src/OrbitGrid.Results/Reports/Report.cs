using System.Net;
using System.Text;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Results.Storage;

namespace OrbitGrid.Results.Reports;

/// <summary>report.html: the summary's tables and the campaign's provenance, on one page that needs no network.</summary>
internal static class Report
{
    public const string Key = "report.html";

    public static Task WriteAsync(StoredCampaign campaign, IReadOnlyList<TextTable> tables)
    {
        var (name, plan) = (Escape(campaign.Plan.Campaign.Name), campaign.Plan);
        var provenance = new TextTable("Provenance", ["", ""],
        [
            ["study", plan.Study.Name], ["seed", $"{plan.Campaign.Seed}"], ["OrbitGrid", string.Join(", ", campaign.Manifest.ToolVersions)],
            .. campaign.Manifest.DataFiles.Select(file => new[] { file.Key, $"SHA-256 {file.Value}" }),
        ], 2);
        var html = $$"""
            <!doctype html>
            <html lang="en">
            <meta charset="utf-8">
            <title>{{name}}</title>
            <style>
              body { font: 15px system-ui, sans-serif; margin: 2em; }
              th, td { padding: .2em .8em; text-align: right; border-bottom: 1px solid #ddd; }
              table { border-collapse: collapse; } .label { text-align: left; }
            </style>
            <h1>{{name}}</h1>
            <p>{{plan.RunCount:N0}} runs: {{plan.CaseCount:N0}} cases of {{plan.Campaign.Replicates:N0}} replicates.</p>
            {{string.Concat(tables.Append(provenance).Select(Html))}}
            </html>
            """;
        return campaign.Store.WriteAsync(Key, Encoding.UTF8.GetBytes(html));
    }

    private static string Html(TextTable table)
    {
        return $"<h2>{Escape(table.Title)}</h2>\n<table>\n{Row("th", table.Header)}{string.Concat(table.Rows.Select(row => Row("td", row)))}</table>\n<p>{Escape(table.Note)}</p>\n";

        string Row(string tag, IEnumerable<string> cells) =>
            $"<tr>{string.Concat(cells.Select((cell, i) => $"<{tag}{(i < table.LabelColumns ? " class=label" : "")}>{Escape(cell)}</{tag}>"))}</tr>\n";
    }

    private static string Escape(string text) => WebUtility.HtmlEncode(text);
}
