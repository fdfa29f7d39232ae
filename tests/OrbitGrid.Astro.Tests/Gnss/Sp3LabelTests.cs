using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using OrbitGrid.Numerics.Geometry;
using static OrbitGrid.Astro.Tests.Gnss.MadeUpSp3;

namespace OrbitGrid.Astro.Tests.Gnss;

/// <summary>What an SP3 file says of its own axes and of its predictions.</summary>
public class Sp3LabelTests
{
    [Theory]
    [InlineData("GCRF"), InlineData("J2000"), InlineData("TEME"), InlineData("IGS14"), InlineData("ITRF")]
    public void Each_coordinate_system_gives_the_same_orbit(string label)
    {
        Func<Epoch, Mat3> axes = label switch
        {
            "GCRF" => _ => Mat3.Identity,
            "J2000" => _ => CcsdsFrame.GcrfToEme2000,
            "TEME" => time => FramesOfDate.GcrfToTeme(time, EopTable.BuiltIn),
            _ => EarthFixed,
        };
        var file = Sp3File.Read(Text(label, axes), "a");
        var time = Start + 630;
        var state = EarthRotation.At(time, EopTable.BuiltIn).ToGcrf(file.At(GnssSystem.Gps, 1, time).Value);
        Assert.InRange((state.Position - StateAt(630).Position).Norm, 0, 0.01);
        Assert.InRange((state.Velocity - StateAt(630).Velocity).Norm, 0, 1e-3);
        Assert.Empty(file.Warnings);
    }

    [Fact]
    public void A_label_that_the_motion_contradicts_is_named()
    {
        Assert.Contains("does not move as it would", Warning(Text("IGS14", _ => Mat3.Identity)));
        Assert.Contains("does not move as it would", Warning(Text("GCRF", EarthFixed)));
    }

    [Fact]
    public void An_unknown_or_vague_label_is_named()
    {
        Assert.Contains("'ABC' is not known", Warning(Text("ABC", EarthFixed)));
        Assert.Contains("taken as the GCRF", Warning(Text("ECI", _ => Mat3.Identity)));
    }

    [Theory]
    [InlineData(80, "position is predicted"), InlineData(76, "clock is predicted")]
    public void Predicted_rows_draw_one_warning(int column, string expected)
    {
        var lines = Text("IGS14", EarthFixed).Split('\n')
            .Select((line, index) => index > 50 && line.StartsWith('P') ? line.PadRight(column - 1) + 'P' : line);
        var warning = Warning(string.Join('\n', lines));
        Assert.StartsWith($"a:52: this {expected}", warning);
    }

    [Fact]
    public void An_extrapolated_file_draws_a_warning() =>
        Assert.Contains("predicted", Warning(Text("IGS14", EarthFixed).Replace("FIT", "EXT")));

    private static string Warning(string text) => Assert.Single(Sp3File.Read(text, "a").Warnings);
}
