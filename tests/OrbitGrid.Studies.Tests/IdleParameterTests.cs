using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Definition;
using OrbitGrid.Campaigns.Input;
using OrbitGrid.Campaigns.Planning;

namespace OrbitGrid.Studies.Tests;

public class IdleParameterTests
{
    private static readonly StudyCatalog Studies = new(BuiltInStudies.All);

    [Fact]
    public void The_check_names_the_place_the_switch_and_the_cure()
    {
        var context = new StudyContext();
        new Plan(Read("geo-fdi", "sweep: {fault_size_m: [10, 100]}")).Check(context);
        Assert.Equal("c.yaml:2:23: fault_size_m has no effect. It matters only when fault = impulse|step and fault_on = pseudorange, "
            + "and here fault is none. Either set fault to impulse or step, or remove fault_size_m.", Assert.Single(context.Warnings));
    }

    [Theory]
    [InlineData("geo-fdi", "parameters: {fault_size_m: 20}", "fault is none")]
    [InlineData("geo-fdi", "parameters: {fault: ramp}\ndisperse: {fault_size_m: {uniform: {min: 1, max: 9}}}", "fault is ramp")]
    [InlineData("geo-fdi", "sweep: {fault: [none, ramp], fault_size_m: [1, 2]}", "fault is none or ramp")]
    [InlineData("geo-fdi", "cases: [{fault: ramp, fault_size_m: 5}, {fault: step}]", "fault is ramp")]
    [InlineData("geo-fdi", "parameters: {fault_size_m: 5}\ncases: [{fault: step, fault_on: range-rate}, {fault: ramp}]", "fault_on is")]
    [InlineData("geo-fdi", "parameters: {fault_size_m: 5}\ndisperse: {fault: {choice: [ramp, outage]}}", "fault is ramp or outage")]
    [InlineData("geo-fdi", "parameters: {calibration_runs: 500}", "give false_alarm_per_run")]
    [InlineData("orbit", "parameters: {srp_area_m2: 0, reflectivity: 2}", "set srp_area_m2 to other than 0")]
    [InlineData("tracking", "parameters: {trajectory: state, eccentricity: 0.1, raan_deg: 3}", "eccentricity, raan_deg have no effect")]
    [InlineData("tracking", "parameters: {trajectory: null, eccentricity: 0.1}", "set trajectory to elements")]
    [InlineData("tracking", "parameters: {z_m: 5, eccentricity: 0.1}", "set trajectory to elements")]
    [InlineData("tracking", "parameters: {trajectory: elements, geostationary_longitude_deg: 9}", "has no effect")]
    [InlineData("tracking-od", "parameters: {trajectory: tli, geostationary_longitude_deg: 9}", "has no effect")]
    [InlineData("media", "parameters: {humidity: 0.5, surface_refractivity: 3e-4}", "set troposphere to exponential")]
    public void A_parameter_that_matters_in_no_case_draws_a_warning(string study, string yaml, string words) =>
        Assert.Contains(words, Assert.Single(Warnings(Read(study, yaml))));

    [Theory]
    [InlineData("sweep: {fault: [none, step], fault_size_m: [1, 2]}")]
    [InlineData("parameters: {fault_size_m: 5}\ncases: [{fault: ramp}, {fault: step}]")]
    [InlineData("parameters: {fault_size_m: 5}\ndisperse: {fault: {choice: [none, impulse]}}")]
    [InlineData("parameters: {fault: step, second_fault_scale: 2}\ndisperse: {fault_count: {uniform: {min: 1, max: 2}}}")]
    [InlineData("parameters: {mass_kg: 900}\ndisperse: {srp_area_m2: {uniform: {min: 0, max: 2}}}")]
    [InlineData("parameters: {fault_prn: null}")]
    public void One_that_matters_in_some_run_draws_none(string yaml) => Assert.Empty(Warnings(Read("geo-fdi", yaml)));

    [Theory]
    [InlineData("tracking", "parameters: {semi_major_axis_km: 26000}\ncases: [{x_m: -27828000}, {eccentricity: 0.1}]")]
    [InlineData("geo-fdi", "cases: [{fault: step, fault_size_m: 3}, {fault: ramp, fault_size_m: 1}, {fault: ramp, fault_size_m: 9}]")]
    public void A_case_that_seems_to_use_what_only_others_do_is_named(string study, string yaml) =>
        Assert.Single(Warnings(Read(study, yaml)), warning => warning.Contains("has no effect in some cases, as at c.yaml:"));

    [Theory]
    [InlineData("ignore: ionosphere, ionosphere: none", 1), InlineData("ignore: transponder+antenna", 2)]
    [InlineData("ignore: refraction, use_angles: false", 1), InlineData("ignore: ionosphere", 0), InlineData("ignore: all", 0)]
    public void Ignoring_a_correction_that_is_zero_draws_a_warning(string settings, int count)
    {
        var context = new StudyContext();
        new Plan(Read("tracking-od", $"parameters: {{duration_s: 3600, gravity_degree: 2, {settings}}}")).Check(context);
        Assert.Equal(count, context.Warnings.Count(warning => warning.Contains("has no effect")));
    }

    [Theory]
    [InlineData("00:01:00", "42163.596 184.479 0 -0.013452 3.074637 0", 1), InlineData("05:59:01", "0 42164 0 -3.074666 0 0", 0)]
    public void Forces_matter_to_an_oem_only_where_they_bridge_it(string time, string state, int count)
    {
        var oem = MadeUpFiles.Text("CCSDS_OEM_VERS = 2.0\nMETA_START\nCENTER_NAME = EARTH\nREF_FRAME = ICRF\nTIME_SYSTEM = UTC\nMETA_STOP\n"
            + $"2006-01-01T00:00:00 42164 0 0 0 3.074666 0\n2006-01-01T{time} {state}\n");
        var context = new StudyContext();
        new Tracking.TrackingStudy().CheckBoxed(new Tracking.TrackingStudyParameters { OemFile = oem, MassKg = 900 }, context);
        Assert.Equal(count, context.Warnings.Count(warning => warning.Contains("mass_kg has no effect")));
    }

    [Fact]
    public void The_command_line_counts_as_the_user() =>
        Assert.StartsWith("--set 'thrust_n=5e4': thrust_n", Assert.Single(Warnings(Read("tli", "", "thrust_n=5e4", "burn=impulsive"))));

    [Fact]
    public void A_million_cases_are_judged() => Assert.Single(Warnings(
        Read("geo-fdi", "sweep: {fault_size_m: {from: 1, to: 9, count: 100000}, srp_area_m2: {from: 0, to: 9, count: 10}}")));

    [Theory]
    [InlineData("tracking-od", "parameters: {semi_major_axis_km: 7000, eccentricity: 0.001, inclination_deg: 98}", "trajectory: elements")]
    [InlineData("tracking", "sweep: {inclination_deg: [10, 20]}", "trajectory: elements")]
    [InlineData("tracking", "cases: [{raan_deg: 1}, {eccentricity: 0.1}]", "trajectory: elements")]
    [InlineData("media", "disperse: {peak_height_m: {uniform: {min: 2e5, max: 4e5}}}", "ionosphere: chapman")]
    [InlineData("media", "parameters: {surface_refractivity: 3e-4}", "troposphere: exponential")]
    [InlineData("gnss-visibility", "parameters: {latitude_deg: 50}", "user: ground")]
    [InlineData("grace", "parameters: {time_tag_ps: 50}", "time_tag: true")]
    [InlineData("tli", "parameters: {wait_revolutions: 2}", "ignition: free")]
    [InlineData("geo-fdi", "parameters: {fault: step, second_fault_scale: 2}", "fault_count: 2")]
    public void A_plain_intent_is_followed_told_and_stored(string study, string yaml, string implied)
    {
        var campaign = Read(study, yaml);
        Assert.Contains($"'{implied}' is assumed.", Assert.Single(Warnings(campaign)));
        Assert.Null(CampaignJson.Difference(Stored(campaign), Read(study, yaml, implied.Replace(": ", "="))));
        Assert.Empty(Warnings(Stored(campaign)));
    }

    [Fact]
    public void Each_row_has_its_own_intent()
    {
        var plan = new Plan(Read("tracking", "cases: [{z_m: 1}, {eccentricity: 0.1}, {trajectory: tli, inclination_deg: 30}]"));
        Assert.Equal(["State", "Elements", "Tli"],
            Enumerable.Range(0, 3).Select(@case => ((Tracking.TrackingParameters)plan.Nominal(@case)).Source.ToString()));
    }

    [Fact]
    public void A_stored_campaign_keeps_the_meaning_that_it_had()
    {
        var json = System.Text.Json.Nodes.JsonNode.Parse("""{"study": "tracking", "parameters": {"eccentricity": 0.1}}""");
        var stored = CampaignReader.ReadStored(Node.FromJson(json, new("m")), Studies, []);
        Assert.Equal("eccentricity", Assert.Single(stored.Fixed).Parameter.Name);
    }

    [Fact]
    public void No_built_in_campaign_or_example_in_the_docs_draws_a_warning()
    {
        var examples = Directory.GetFiles(Path.Combine(Repository.Root, "docs"), "*.md", SearchOption.AllDirectories)
            .Append(Path.Combine(Repository.Root, "README.md"))
            .SelectMany(page => File.ReadAllText(page).Split("```yaml\n").Skip(1).Select(rest => rest.Split("```")[0]))
            .Where(text => text.Contains("study: ") && !text.Contains("study: command") && !text.Contains("_file"));
        var builtIn = Directory.GetFiles(Path.Combine(Repository.Root, "campaigns"), "*.yaml").Select(File.ReadAllText);
        Assert.All(builtIn.Concat(examples), text => Assert.Empty(Warnings(
            CampaignReader.ReadText(text, Path.Combine(Repository.Root, "campaigns", "c"), Studies, Overrides.None))));
    }

    [Theory]
    [InlineData("falt = step", "Did you mean 'fault'?"), InlineData("fault = stepp", "Did you mean 'step'?")]
    [InlineData("fault = unset", "never unset"), InlineData("(fault = step", "left open"), InlineData("fault step", "needs '='")]
    [InlineData("fault = step, ramp", "cannot be"), InlineData("fault = step ramp", "out of place"), InlineData("fault =", "too early")]
    public void A_misspelt_condition_is_refused(string text, string words)
    {
        var parameters = new GeoFdi.GeoFdiStudy().Parameters;
        var error = Assert.Throws<FormatException>(() => ConditionParser.Parse(text, parameters, new Dictionary<string, string>()));
        Assert.Contains(words, error.Message);
    }

    [Fact]
    public void Warnings_beyond_the_limit_are_said_to_be_left_out()
    {
        var context = new StudyContext();
        for (var i = 0; i < 200; i++)
            context.Warn($"{i}");
        Assert.StartsWith("There are more warnings", context.Warnings[^1]);
    }

    private static Campaign Read(string study, string yaml, params string[] assignments) =>
        CampaignReader.ReadText($"study: {study}\n{yaml}", "c.yaml", Studies, new Overrides(assignments));

    private static Campaign Stored(Campaign campaign) =>
        CampaignReader.ReadStored(Node.FromJson(CampaignJson.Write(campaign), new("m")), Studies, []);

    private static List<string> Warnings(Campaign campaign) => [.. ImpliedSwitches.Notes(campaign), .. IdleParameters.Warnings(campaign)];
}
