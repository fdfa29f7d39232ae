using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Results.Columns;
using OrbitGrid.Results.Storage;
using Parquet.Serialization;

namespace OrbitGrid.Results.Tests;

/// <summary>Locations and Parquet files that users bring.</summary>
public class ForeignInputTests
{
    [Theory]
    [InlineData("gs://b/x"), InlineData("az://b/x"), InlineData("GS:/b/x"), InlineData("gs:b"), InlineData("s3a://b/x")]
    [InlineData("abfss://c@a/x"), InlineData("https://example.invalid/x"), InlineData("file:///tmp/x")]
    [InlineData("r2://b")]
    public void A_scheme_that_has_no_store_is_refused(string location) =>
        Assert.Contains("scheme", Assert.Throws<InputException>(() => ResultStores.Open(location)).Message);

    [Theory]
    [InlineData("results/x"), InlineData("./gs:/b"), InlineData("run:1"), InlineData("C:/results")]
    [InlineData(@"C:\results")]
    [InlineData("2026-03-01T12:00/x")]
    public void Other_names_are_folders(string location) => Assert.IsType<FolderStore>(ResultStores.Open(location));

    [Fact]
    public async Task A_field_of_a_struct_is_not_the_column_of_its_name()
    {
        using var stream = new MemoryStream();
        await ParquetSerializer.SerializeAsync([new Sample()], stream,
            cancellationToken: TestContext.Current.CancellationToken);

        using var folder = new TempFolder();
        folder.Write("s.parquet", stream.ToArray());
        var catalog = new StudyCatalog(ProbeStudy.Catalog.All) { Parquet = ForeignParquet.Decode };
        var campaign = CampaignReader.ReadText(
            "study: probe\nsamples: s.parquet", folder["c.yaml"], catalog, Overrides.None);
        Assert.Equal("sigma", Assert.Single(campaign.Samples.Parameters).Name);
        Assert.Contains("Errors.Rows", Assert.Single(campaign.Warnings));
    }

    public sealed class Sample
    {
        public double Sigma { get; set; } = 0.5;

        public Nested Errors { get; set; } = new();
    }

    public sealed class Nested
    {
        public double Rows { get; set; } = 3;
    }
}
