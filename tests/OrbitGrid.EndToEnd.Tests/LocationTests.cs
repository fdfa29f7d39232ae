using OrbitGrid.Campaigns.Input;
using OrbitGrid.Grains;

namespace OrbitGrid.EndToEnd.Tests;

public class LocationTests : ToolTest
{
    [Theory]
    [InlineData("run tli-tables --out gs://b/x"), InlineData("new tli-tables --out az://b/x.yaml")]
    [InlineData("certs az://b/x")]
    public void An_unknown_scheme_is_refused_and_makes_no_folder(string command)
    {
        Assert.Contains("://b/x", Run(command, 2).Error);
        Assert.Empty(Directory.GetDirectories(Folder.Path, "??:"));
    }

    [Theory]
    [InlineData("gs://b/x"), InlineData("az:/b/x")]
    public void A_cluster_takes_no_URI_for_a_name_under_its_root(string location) =>
        Assert.Throws<InputException>(() => CampaignKey.From(location, "/results"));
}
