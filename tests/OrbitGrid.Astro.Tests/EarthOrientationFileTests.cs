using System.Runtime.InteropServices;
using System.Security.Cryptography;
using OrbitGrid.Astro.Data;
using OrbitGrid.Astro.Formats;
using OrbitGrid.Astro.Frames;
using OrbitGrid.Astro.Time;

namespace OrbitGrid.Astro.Tests;

/// <summary>The built-in Earth orientation, predictions, and files with damaged rows.</summary>
public class EarthOrientationFileTests
{
    private const int FirstMjd = 61100, Days = 12, ObservedDays = 9, RowsOfEop14 = 22248;

    public static TheoryData<string> Layouts =>
        ["CelesTrak", "CelesTrak CSV", "IERS CSV", "C04", "finals", "Bulletin A"];

    [Fact]
    public void The_built_in_table_keeps_the_bits_of_EOP_14()
    {
        var changes = BuiltInData.Read<int>("eop.gz");
        var rows = EopTable.BuiltIn.Rows;
        List<int> first = [];
        for (var column = 0; column < 5; column++)
            first.AddRange(changes.Slice(column * rows.Count, RowsOfEop14));
        Assert.Equal(
            "da45c91a90d2eb4d2d9cbe9e0ac491e1dc8958d3537d8db6a869400de35d0efa",
            Convert.ToHexStringLower(SHA256.HashData(MemoryMarshal.AsBytes<int>(first.ToArray()))));

        var released = new EopTable("EOP 14", [.. rows.Take(RowsOfEop14)]);
        for (var epoch = released.Last; epoch > released.Last - 4e5; epoch -= 1e4)
            Assert.Equal(released.At(epoch), EopTable.BuiltIn.At(epoch));
    }

    [Fact]
    public void The_built_in_table_goes_on_with_EOP_20_and_finals2000A()
    {
        var table = EopTable.BuiltIn;
        Assert.Contains(new EopRow(61266, 0.223120, 0.355074, 0.0103850, 0.000370, -0.000229), table.Rows);
        Assert.Contains(new EopRow(61277, 0.214221, 0.344641, 0.0070631, 0.000411, -0.000265), table.Rows);
        Assert.Equal((Epoch.Parse("2026-09-11"), Epoch.Parse("2027-09-18")),
            (table.FirstPredicted.Value.Epoch, table.Last));
        Assert.All(table.Rows.Zip(table.Rows.Skip(1)).Skip(RowsOfEop14 - 1), pair =>
        {
            Assert.Equal(pair.First.Ut1MinusUtc, pair.Second.Ut1MinusUtc, 0.002);
            Assert.Equal(pair.First.PoleX, pair.Second.PoleX, 0.005);
        });
    }

    [Theory, MemberData(nameof(Layouts))]
    public void Each_layout_is_read_with_its_predictions_marked(string layout)
    {
        var table = EopFile.Read(Text(layout, Rows(layout)), "a");
        Assert.Equal(Days, table.Rows.Count);
        Assert.Equal(0.103, table.Rows[3].PoleX, 1e-12);
        Assert.Equal(0.0597, table.Rows[3].Ut1MinusUtc, 1e-12);
        Assert.Equal(layout == "Bulletin A" ? 0 : 3e-4, table.Rows[3].Dx, 1e-12);
        Assert.Equal(layout == "C04" ? null : FirstMjd + ObservedDays, table.FirstPredicted?.Mjd);
        Assert.Equal(layout == "Bulletin A", table.Warning is not null);
    }

    [Theory, MemberData(nameof(Layouts))]
    public void One_damaged_row_is_named_and_its_day_is_interpolated(string layout)
    {
        var random = new Random(4);
        var clean = EopFile.Read(Text(layout, Rows(layout)), "a");
        for (var trial = 0; trial < 200; trial++)
        {
            var rows = Rows(layout);
            var day = random.Next(Days);
            var damage = random.Next(day is 0 or Days - 1 ? 6 : 8);
            rows[day] = damage switch
            {
                0 => rows[day].Replace("0.35", "0.x5"),
                1 => rows[day].Replace("0.35", "0.53"),
                2 => rows[day].Replace($"{FirstMjd + day}", $"{FirstMjd + day + random.GetItems([-500, 90], 1)[0]}"),
                3 => rows[day][..22],
                4 => $"{rows[day]}\n{rows[day].Replace("0.35", "0.36")}",
                5 => rows[day].Replace($"{FirstMjd + day}", "6II00"),
                6 => $"{rows[day]}\n{rows[day]}",
                _ => "",
            };
            var text = Text(layout, rows);
            var table = EopFile.Read(text, "a");
            Assert.True(table.Warning != clean.Warning, text);
            Assert.All(clean.Rows.Where(row => table.Covers(row.Epoch)), row =>
                Assert.Equal(clean.At(row.Epoch).PoleY, table.At(row.Epoch).PoleY, 1e-15));
            Assert.InRange(table.Rows.Count, Days - 1, Days);
        }
    }

    [Theory]
    [InlineData("CelesTrak", "VERSION 1.1", "UNITS mas", "'UNITS'")]
    [InlineData("CelesTrak", "POINTS 9", "POINTS 19", "9 rows")]
    [InlineData("CelesTrak", "BEGIN PREDICTED", "BEGIN GUESSED", "'GUESSED'")]
    [InlineData("CelesTrak", " 37", " 38", "TAI-UTC")]
    [InlineData("CelesTrak CSV", "DX", "DX_MAS", "'DX_MAS'")]
    [InlineData("C04", "# C04", "# C04\n2026 2 28 x 0.1 0.3 0.06", "a:2:")]
    public void What_is_not_used_is_named(string layout, string from, string to, string warning) =>
        Assert.Contains(warning, EopFile.Read(Text(layout, Rows(layout)).Replace(from, to), "a").Warning);

    [Theory]
    [InlineData("0.35", "350.", "not plausible"), InlineData(" 0.058", "-0.942", "leap seconds")]
    public void Another_unit_or_an_unknown_leap_second_is_refused(string from, string to, string message)
    {
        var text = Text("C04", Rows("C04")).Replace("0.0590", "0.0589").Replace(from, to);
        Assert.Contains(message, Assert.Throws<InvalidDataException>(() => EopFile.Read(text, "a")).Message);
    }

    private static List<string> Rows(string layout) => [.. Enumerable.Range(0, Days).Select(day =>
    {
        var (mjd, x, y, ut1) = (FirstMjd + day, 0.1 + 0.001 * day, 0.35 + 0.0005 * day, 0.06 - 0.0001 * day);
        var isObserved = day < ObservedDays;
        var flag = isObserved ? 'I' : 'P';
        var type = isObserved ? "final" : "prediction";
        return layout switch
        {
            "CelesTrak" => $"2026 03 {day + 1:00} {mjd} {x,9:F6} {y,9:F6} {ut1,10:F7}  0.0001 -0.11 -0.008  0.000300 "
                + "-0.000100  37",
            "CelesTrak CSV" => $"2026-03-{day + 1:00},{mjd},{x:F6},{y:F6},{ut1:F7},0,-0.11,-0.008,0.0003,0,37,"
                + (isObserved ? "O" : "P"),
            "IERS CSV" => $"{mjd};{type};{x:F6};{y:F6};{type};{ut1:F7};prediction;0.0003;0",
            "C04" => $"2026   3 {day + 1,3}  {mjd} {x,10:F6} {y,10:F6} {ut1,11:F7}  0.0001  0.000300 -0.000100",
            "finals" => $"26 3{day + 1,2} {mjd}.00 {flag} {x,9:F6} 0.000010 {y,9:F6} 0.000010  "
                + $"{flag}{ut1,10:F7}".PadRight(38)
                + "P     0.300    0.128    -0.100",
            _ => isObserved
                ? $"  26  3 {day + 1,2}  {mjd} {x:F5} .00009 {y:F5} .00009 {ut1:F6} 0.000019"
                : $"  2026  3 {day + 1,2}  {mjd}  {x:F4}  {y:F4}  {ut1:F5}",
        };
    })];

    private static string Text(string layout, List<string> rows) => string.Join('\n', layout switch
    {
        "CelesTrak" =>
        [
            "VERSION 1.1", "# Date MJD x y UT1-UTC LOD dPsi dEpsilon dX dY DAT", "NUM_OBSERVED_POINTS 9",
                "BEGIN OBSERVED",
            .. rows[..ObservedDays], "END OBSERVED", "BEGIN PREDICTED", .. rows[ObservedDays..], "END PREDICTED",
        ],
        "CelesTrak CSV" => rows.Prepend("DATE,MJD,X,Y,UT1-UTC,LOD,DPSI,DEPS,DX,DY,DAT,DATA_TYPE"),
        "IERS CSV" => rows.Prepend("MJD;Type;x_pole;y_pole;Type;UT1-UTC;Type;dX;dY"),
        "Bulletin A" => rows.Prepend("COMBINED EARTH ORIENTATION PARAMETERS:"),
        _ => rows.Prepend($"# {layout}"),
    });
}
