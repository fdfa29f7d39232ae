namespace OrbitGrid.EndToEnd.Tests;

/// <summary>The page's own policy forbids the network, so a request would show on the console as an error.</summary>
public class BrowserTests : ToolTest
{
    [Theory]
    [InlineData("orbit-dispersion --replicates 16", "Distributions")]
    [InlineData("geo-fdi --replicates 8", "Detection probability against fault size")]
    [InlineData("geo-fdi-roc --replicates 16 --set calibration_runs=20000 --set detector=residual --set duration_s=40 --set "
        + "monitor_start_s=10 --set fault_start_s=20", "(ROC)")]
    [InlineData("gnss-visibility --set interval_s=600", "Satellites in view")]
    [InlineData("grace-quick --set degree=6 --set days=0.5", "Geoid error per degree")]
    [InlineData("tli-tables", "Gravity loss against thrust")]
    [InlineData("tli-dispersion --replicates 400", "B-plane scatter")]
    [InlineData("media-sweep", "Delay against elevation")]
    [InlineData("tracking-lunar --set interval_s=600", "Range corrections against elevation")]
    [InlineData("tracking-od-budget --replicates 8 --set ignore=none", "Convergence")]
    public async Task A_studys_report_opens_cleanly(string campaign, string figure)
    {
        _ = Installed.Program("chromium");
        await CallAsync($"run {campaign} --out ./r");
        Assert.Contains(figure, Open("r/report.html"));
    }

    [Fact]
    public async Task A_replay_plots_its_histories_and_a_request_would_be_noticed()
    {
        _ = Installed.Program("chromium");
        await CallAsync("run geo-fdi --replicates 1 --out ./r");
        await CallAsync("replay ./r 23 --out ./replay");
        Assert.Matches(@"(?s)position_error_m \(m\).*pseudorange_residual_m \(m\).*>threshold<", Open("replay/report.html"));
        File.AppendAllText(Folder["replay/report.html"], "<img src=\"other.png\">");
        Assert.ThrowsAny<Xunit.Sdk.XunitException>(() => Open("replay/report.html"));
    }

    private string Open(string page)
    {
        // Chromium does not start as root with its sandbox.
        string[] asRoot = Environment.IsPrivilegedProcess ? ["--no-sandbox"] : [];
        using var browser = new ToolProcess(Folder.Path,
        [
            Installed.Program("chromium"), "--headless", "--disable-gpu", "--disable-quic", "--no-first-run",
            "--disable-background-networking", "--disable-component-update",
            "--disable-sync", "--host-resolver-rules=MAP * ~NOTFOUND", $"--user-data-dir={Folder["profile"]}", "--enable-logging=stderr",
            .. asRoot, "--dump-dom", new Uri(Folder[page]).AbsoluteUri,
        ]);
        Assert.DoesNotContain(":CONSOLE", browser.Expect(0).Error);
        Assert.DoesNotMatch("(src|href)=\"(?!data:|#)", browser.Output);
        Assert.Contains("<svg", browser.Output);
        Assert.Distinct(browser.Output.Split(" id=\"").Skip(1).Select(rest => rest.Split('"')[0]));
        return browser.Output;
    }
}
