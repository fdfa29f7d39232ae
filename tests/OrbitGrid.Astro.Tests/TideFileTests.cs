using System.Text;
using CsCheck;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gravity;
using OrbitGrid.Astro.Inspection;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Tests;

/// <summary>Ocean tide files, and the tide systems of gravity files.</summary>
public class TideFileTests
{
    private const string Ocean = """
        Made-up coefficients (unit = 10^-11) up to (8,8)
        Doodson Darw  l   m    DelC+     DelS+       DelC-     DelS-
         55.565 Om1   2   0  -6.00000   0.00000    -0.00000  -0.00000
        255.555 M2    1   0   1.00000   1.00000     0.00000   0.00000
        255.555 M2    2   0   1.00000 -15.00000     0.00000   0.00000
        255.555 M2    2   1 -12.00000  -4.00000    -3.00000   2.00000
        255.555 M2    2   2 -40.00000  47.00000    10.00000   5.00000
        """;

    private static readonly Epoch Noon = Epoch.Parse("2010-01-01T12:00");

    [Fact, FullSuite]
    public void The_published_model_is_read_whole_whatever_its_header_says()
    {
        var text = Repository.DataText("gravity/fes2004_Cnm-Snm.dat.gz");
        var facts = FileInspector.Inspect(Encoding.ASCII.GetBytes(text), "a", _ => text);
        Assert.Equal(("ocean-tides", 59462), (facts.Kind, facts.Records));
        Assert.Equal(("max_degree", 100), facts.Details[0]);
        Assert.Equal(18, ((string)facts.Details[1].Value).Split(',').Length);
        Assert.Empty(facts.Notes);
        Assert.Contains("has only", Refusal(text[..(text.IndexOf('\n', text.Length / 2) + 1)]));
    }

    [Theory]
    [InlineData("\n", "\r\n"), InlineData(" ", "\t"), InlineData("\n", "  \n\n"), InlineData("255.555", "255,555")]
    [InlineData("(unit = 10^-11)", ""), InlineData("unit = 10^-11", "Units: 1E-11"), InlineData("47.00000", "4.7D+01")]
    [InlineData("\n255", "\n# a remark\n255")]
    public void Other_spellings_read_the_same(string from, string to) => Assert.Equal(Values(Ocean), Values(Ocean.Replace(from, to)));

    [Theory]
    [InlineData("55.565", "55.5b5", "a:3: this row does not begin")]
    [InlineData("M2    2   1", "S2    2   1", "a:6: this Doodson")]
    public void A_row_with_a_damaged_wave_is_named(string from, string to, string warning) =>
        Assert.StartsWith(warning, OceanTideFile.Read(Ocean.Replace(from, to), "a").Warnings[0]);

    [Fact]
    public void The_unit_is_that_of_the_header()
    {
        var tenfold = Ocean.Replace("10^-11", "10^-12").Replace(".00000", "0");
        Assert.All(Values(Ocean).Zip(Values(tenfold)), pair => Assert.Equal(pair.First, pair.Second, 1e-24));
        Assert.Contains("lacks O1, K1, S2", Assert.Single(OceanTideFile.Read(Ocean, "a").Warnings));
    }

    [Theory]
    [InlineData("10^-11", "10^-12", "a:7: in units of 1e-12"), InlineData("10^-11", "10^-10", "a:7: in units of 1e-10")]
    [InlineData("2   1 -12", "2   2 -12", "a:7: coefficient (2, 2) of this wave is also on line 6")]
    [InlineData("2   1 -12", "2   3 -12", "a:6: order 3"), InlineData("2   1 -12", "3   1 -12", "has only 3 of its 7")]
    [InlineData("   5.00000", "", "a:7: the line has 7 columns"), InlineData("-4.00000", "x", "a:6: S+ is 'x'")]
    [InlineData("-4.00000", "-400000", "a:6: S+ is too large"), InlineData("255.555 M2    2   1", "255555 M2 2 1", "a:6: '255555'")]
    [InlineData("0000", "0 0", "not an ocean tide model")]
    public void Faults_are_named(string from, string to, string message) => Assert.Contains(message, Refusal(Ocean.Replace(from, to)));

    [Fact]
    public void A_mutated_file_is_refused_or_gives_tides_of_an_earthly_size() =>
        Gen.Select(Gen.Int[0, Ocean.Length - 4], Gen.Int[0, 3], Gen.Char["0123456789 .-eE#x\n"].Array[0, 3]).Sample((at, cut, added) =>
        {
            try
            {
                return Values(Ocean.Remove(at, cut).Insert(at, new(added))).All(value => Math.Abs(value) < 1e-7);
            }
            catch (InvalidDataException)
            {
                return true;
            }
        }, seed: "0N0XIzNsQ0O2", iter: 2000, threads: 1);

    // JGM-3 is published zero-tide, and GMAT's copy has had the permanent tide taken off.
    [Theory, FullSuite]
    [InlineData("GGM05S.gfc", "zero_tide", true), InlineData("eigen-6s-truncated", "tide_free", true)]
    [InlineData("EIGEN-6S4-v2-truncated", "tide_free", true), InlineData("GSM-2_2003001-2003031_0025_UTCSR_0060_0005", "zero_tide", true)]
    [InlineData("GSM-2_2008001-2008031_GRAC_UTCSR_BA01_0600.gz", "zero_tide", true)]
    [InlineData("EGM96-truncated-21x21", "tide_free", false)]
    [InlineData("JGM3.gfc", "zero_tide", false), InlineData("JGM3.cof", "tide_free", false)]
    public void Published_fields_name_or_show_their_tide_system(string file, string system, bool isDeclared)
    {
        var field = GravityFile.Read(Repository.DataText($"gravity/{file}"), file);
        Assert.Equal((system, isDeclared), (field.TideSystem.Spelling(), field.DeclaredTideSystem != TideSystem.Unknown));
        Assert.Null(field.TideWarning);
    }

    [Theory]
    [InlineData("", -4.84167e-4, "unknown", "does not name"), InlineData("tide_system unknown", -4.841695e-4, "zero_tide", null)]
    [InlineData("tide_system Mean-Tide", -4.84167e-4, "mean_tide", null)]
    [InlineData("tide_system tide free", -4.841695e-4, "tide_free", "that of a zero_tide field")]
    public void A_doubtful_tide_system_draws_a_warning(string line, double c20, string system, string? warning)
    {
        var field = GravityFile.Read(
            $"earth_gravity_constant 3.986004415e14\nradius 6378136.3\nmax_degree 2\n{line}\nend_of_head\ngfc 2 0 {c20} 0", "a");
        Assert.Equal(system, field.TideSystem.Spelling());
        Assert.Equal(warning is null, field.TideWarning is null);
        Assert.Contains(warning ?? "", field.TideWarning ?? "");
    }

    private static double[] Values(string text) => OceanTideFile.Read(text, "a").Truncated(2).At(Noon);

    private static string Refusal(string text) => Assert.Throws<InvalidDataException>(() => OceanTideFile.Read(text, "a")).Message;
}
