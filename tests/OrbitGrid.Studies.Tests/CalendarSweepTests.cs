using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Studies.Tests;

public class CalendarSweepTests
{
    [Theory]
    [InlineData("from: 2016-12-31, to: 2017-01-02, step_days: 1", "2016-12-31T00:00:00 2017-01-01T00:00:00 2017-01-02T00:00:00")]
    [InlineData("from: 2017-01-01, to: 2016-12-31, step_days: -0.5", "2017-01-01T00:00:00 2016-12-31T12:00:00 2016-12-31T00:00:00")]
    [InlineData("from: 2016-12-31T22:00:00, to: 2017-01-01T01:00:00, step_days: 0.1", "2016-12-31T22:00:00 2017-01-01T00:24:00")]
    public void A_step_in_days_keeps_the_time_of_day_across_a_leap_second(string range, string epochs)
    {
        var axis = Read($"epoch: {{{range}}}");
        Assert.Equal(epochs, string.Join(' ', axis.Values).Replace(" UTC", ""));
        Assert.Null(axis.Warning);
    }

    [Theory]
    [InlineData("from: 2016-12-30, to: 2017-01-03, step: 86400"), InlineData("from: 2016-12-30, to: 2017-01-03, count: 5")]
    public void Seconds_that_slip_off_it_draw_a_warning(string range) =>
        Assert.Contains("step_days: 1", Read($"epoch: {{{range}}}").Warning);

    [Theory]
    [InlineData("mass_kg: {from: 1, to: 2, step_days: 1}", "is for epochs")]
    [InlineData("epoch: {from: 2017-01-01, to: 2017-01-05, step_days: 0}", "does not lead")]
    [InlineData("epoch: {from: 2017-01-01, to: 2017-01-05, step_days: 1, count: 2}", "Keep one")]
    public void A_wrong_step_is_refused(string sweep, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(sweep)).Message);

    private static Axis Read(string sweep) =>
        CampaignReader.ReadText($"{{study: orbit, sweep: {{{sweep}}}}}", "c.yaml", new([new Orbit.OrbitStudy()]), Overrides.None).Sweep[0];
}
