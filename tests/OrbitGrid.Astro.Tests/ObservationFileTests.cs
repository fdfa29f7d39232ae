using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Gnss;
using OrbitGrid.Astro.Time;
using static OrbitGrid.Astro.Tests.Gnss.MadeUpObservations;

namespace OrbitGrid.Astro.Tests;

public class ObservationFileTests
{
    private static List<double> Values(string text) =>
        [.. ObservationFile.Read(text, "a.rnx")
            .Epochs.SelectMany(epoch => epoch.Satellites).SelectMany(record => record.Values.Prepend(record.Prn))];

    [Theory]
    [InlineData(2), InlineData(3), InlineData(4)]
    public void Both_forms_give_back_what_was_written(int version)
    {
        for (var seed = 0; seed < 50; seed++)
        {
            var epochs = Drawn(new(seed));
            List<double> expected = [.. epochs.SelectMany(epoch => epoch).SelectMany(record =>
                record.Value.Where((_, type) => Old[type][0] != 'L')
                    .Select(value => (double?)(value / 1000m) ?? double.NaN).Prepend(record.Key))];
            Assert.Equal(expected, Values(Plain(version, epochs)));
            Assert.Equal(expected, Values(Compact(version, epochs)));
        }
    }

    [Theory]
    [InlineData(2, false), InlineData(3, false), InlineData(2, true), InlineData(3, true)]
    public void A_file_that_is_cut_or_damaged_gives_no_wrong_value_and_no_crash(int version, bool isCompact)
    {
        var random = new Random(version);
        var epochs = Drawn(random);
        var text = isCompact ? Compact(version, epochs) : Plain(version, epochs);
        var whole = Values(text).Where(double.IsFinite).ToHashSet();
        for (var trial = 0; trial < 500; trial++)
        {
            var at = random.Next(text.Length);
            var wrong = Record.Exception(() => Values(text.Remove(at, 1).Insert(at, $"{"x 9&>\n-"[trial % 7]}")));
            Assert.True(wrong is null or InvalidDataException, $"{wrong}");
            List<double> cut = [];
            Assert.True(Record.Exception(() => cut = Values(text[..at])) is null or InvalidDataException);
            Assert.All(cut.Where(double.IsFinite), value => Assert.Contains(value, whole));
        }
    }

    [Fact]
    public void The_headers_time_system_scale_and_antenna_are_applied()
    {
        var more =
            Line("  2020     6    25     0     0    0.0000000     BDT", "TIME OF FIRST OBS") + Line("G   10   1 C2W", "SYS / SCALE FACTOR")
            + Line("  6378137.0000        0.0000        0.0000", "APPROX POSITION XYZ")
            + Line("        2.0000        1.0000        0.0000", "ANTENNA: DELTA H/E/N");
        var log = ObservationFile.Read(Plain(3, [new() { [7] = [5000, null, 70_000, null, null, null, null] }], more), "a.rnx");
        Assert.Equal(0, Epoch.Parse("2020-06-25T00:00:14 GPS") - log.Epochs[0].Tag);
        Assert.Equal((5, 7), (log.Epochs[0].Satellites[0]["C1C"], log.Epochs[0].Satellites[0]["C2W"]));
        Assert.InRange((log.Antenna.Value - new Numerics.Geometry.Vec3(6378139, 1, 0)).Norm, 0, 1e-6);
        Assert.Equal(GnssSystem.Gps, log.Epochs[0].Satellites[0].System);
    }
}
