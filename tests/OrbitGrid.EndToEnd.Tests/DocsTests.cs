using System.Text.RegularExpressions;
using OrbitGrid.Campaigns.Summaries;
using OrbitGrid.Studies;

namespace OrbitGrid.EndToEnd.Tests;

public partial class DocsTests
{
    private static IEnumerable<string> Pages =>
        Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Append(Path.Combine(Repository.Root, "README.md"));

    [Fact]
    public void Each_study_has_its_declarations_in_the_docs()
    {
        List<string> documented = [];
        foreach (var page in Pages)
        {
            var text = File.ReadAllText(page);
            var wanted = Reference().Replace(text, match =>
            {
                documented.Add(match.Groups[1].Value);
                var tables = StudyReference.Tables(BuiltInStudies.All.Single(study => study.Name == documented[^1]));
                return $"<!-- reference: {documented[^1]} -->\n{string.Concat(tables.Select(Markdown))}<!-- end reference -->";
            });
            if (wanted != text && Environment.GetEnvironmentVariable("ORBITGRID_UPDATE_DOCS") == "1")
                File.WriteAllText(page, text = wanted);
            Assert.True(wanted == text, $"{page} is out of date. Run the tests with ORBITGRID_UPDATE_DOCS=1.");
        }

        Assert.Equal(BuiltInStudies.All.Select(study => study.Name).Order(), documented.Order());
    }

    [Fact]
    public void Every_link_leads_to_a_file() => Assert.Empty(
        from page in Pages
        from link in Link().Matches(File.ReadAllText(page))
        where !Path.Exists(Path.Combine(Path.GetDirectoryName(page), link.Groups[1].Value))
        select $"{page}: {link.Value}");

    private static string Markdown(TextTable table)
    {
        var rows = table.Rows.Select(row => Row([$"`{row[0]}`", .. row.Skip(1)]));
        return $"**{table.Title}**\n\n{Row(table.Header)}{Row(table.Header.Select(_ => "---"))}{string.Concat(rows)}\n";

        static string Row(IEnumerable<string> cells) => $"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|")))} |\n";
    }

    [GeneratedRegex(@"<!-- reference: (\S+) -->.*?<!-- end reference -->", RegexOptions.Singleline)]
    private static partial Regex Reference();

    [GeneratedRegex(@"\]\((?!https?:|#)([^)#\s]+)[^)]*\)")]
    private static partial Regex Link();
}
