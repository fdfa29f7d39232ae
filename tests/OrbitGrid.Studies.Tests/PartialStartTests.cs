using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Studies.Tests;

/// <summary>A state or a set of elements that the defaults complete draws a warning that names their part.</summary>
public class PartialStartTests
{
    private const string Planar = "x_m: 2e7, y_m: 0, vx_m_s: 0, vy_m_s: 4460";
    private const string Navigation = "semi_major_axis_km: 26560, inclination_deg: 55";
    private const string Angles = "raan_deg, argument_of_perigee_deg, mean_anomaly_deg";

    private static readonly StudyCatalog Studies = new(BuiltInStudies.All);

    [Theory]
    [InlineData("orbit", Planar, "z_m, vz_m_s"), InlineData("gnss-visibility", Planar, "z_m, vz_m_s")]
    [InlineData("geo-fdi", Planar, "z_m, vz_m_s"), InlineData("tracking", Planar, "z_m, vz_m_s")]
    [InlineData("orbit", "x_m: -29e6, y_m: -30.6e6, z_m: 0", "vx_m_s, vy_m_s, vz_m_s")]
    [InlineData("orbit", "x_m: 7e6", "y_m, z_m, vx_m_s, vy_m_s, vz_m_s")]
    [InlineData("tracking", Navigation, $"eccentricity, {Angles}")]
    [InlineData("tracking-od", $"{Navigation}, eccentricity: 0", Angles)]
    [InlineData("tracking", "central_body: moon, semi_major_axis_km: 1900, eccentricity: 0, inclination_deg: 9",
        Angles)]
    public void What_the_defaults_supply_is_named(string study, string parameters, string borrowed) =>
        Assert.Contains($" {borrowed}. Give all six", Assert.Single(Warnings(study, parameters, "")));

    [Theory]
    [InlineData("orbit", "vz_m_s: 100", ""), InlineData("orbit", "z_m: 0, vz_m_s: 0", "")]
    [InlineData("orbit", "mass_kg: 1547", "disperse: {x_m: {normal: {mean: -27828913.6, sigma: 1e6}}}")]
    [InlineData("orbit", $"{Planar}, z_m: 3511.07, vz_m_s: -1.92", "")]
    [InlineData("orbit", Planar, "sweep: {z_m: [0, 1]}\ndisperse: {vz_m_s: {normal: {mean: 0, sigma: 1}}}")]
    [InlineData("orbit", "semi_major_axis_km: 9000", ""), InlineData("gnss-visibility", "user: leo", "")]
    [InlineData("tracking", "epoch: 1989-06-04T03:35:40, raan_deg: 80", "")]
    [InlineData("tracking", $"{Navigation}, eccentricity: 0, raan_deg: 81.91047, argument_of_perigee_deg: 0",
        "sweep: {mean_anomaly_deg: [0, 90]}")]
    public void A_whole_start_or_a_varied_default_draws_none(string study, string parameters, string more) =>
        Assert.Empty(Warnings(study, parameters, more));

    private static List<string> Warnings(string study, string parameters, string more)
    {
        var context = new StudyContext();
        var yaml = $"parameters: {{duration_s: 1200, gravity_degree: 2, {parameters}}}\n{more}";
        new Plan(Read(study, yaml)).Check(context);
        return [.. context.Warnings.Where(warning => warning.Contains("only in part", StringComparison.Ordinal))];
    }

    private static Campaign Read(string study, string yaml, params string[] assignments) =>
        CampaignReader.ReadText($"study: {study}\n{yaml}", "c.yaml", Studies, new Overrides(assignments));
}
