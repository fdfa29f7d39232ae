using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Studies.Command;

namespace OrbitGrid.Studies.Tests;

public class PrintedTableTests
{
    [Theory]
    [InlineData("REPORT\nT ALT\n-----\n1 20\nPAGE 2\nT ALT\n2 30\nEND OF RUN", "30")]
    [InlineData("# T ALT\n1 20\n***** 99", "99"), InlineData("name,ALT\n\"a, b\",7", "7"), InlineData("ALT\n1\n2", "2")]
    public void The_last_row_is_found(string text, string last) => Assert.Equal(last, new PrintedTable(text, "t", "ALT").Column("ALT")[^1]);

    [Theory]
    [InlineData("T ALT\n2 30\n\nSUMMARY\nN MEAN\n3 20.5"), InlineData("T,ALT\n1,20\n2"), InlineData("T ALT\n1 20\n2 3 4")]
    [InlineData("MAX ALT STUDY\nT V HEIGHT\n0 1 100"), InlineData("T ALT V\n0 100 1\nT V ALT\n1 2 300")]
    public void A_table_whose_end_or_columns_are_unclear_fails_the_run(string text) =>
        Assert.Throws<RunFailedException>(() => new PrintedTable(text, "t", "ALT").Column("ALT"));

    [Theory]
    [InlineData("MAX ALT STUDY\nTIME VEL ALT\n0 1 100\n1 2 200\n2 3 300")]
    [InlineData("ALT, VEL AND TIME OF RUN 3\nTIME,VEL,ALT\n0,1,100\n1,2,200\n2,3,300")]
    [InlineData("\"TIME\",\"ALT\",\"VEL\"\n\"1\",0,100,1\n\"2\",1,200,2\n\"3\",2,300,3")]
    [InlineData("   TIME  ALT  VEL\n0     0  100    1\n1     1  200    2\n2     2  300    3")]
    [InlineData("TIME (S)  ALT (M)\n0 100\n1 200\n2 300"), InlineData("TIME [s] ALT [m]\n0 100\n1 200\n2 300")]
    [InlineData("TIME ALT\n(S) (M)\n0 100\n1 200\n2 300"), InlineData("FLIGHT TIME   ALT\n0 100\n1 200\n2 300")]
    [InlineData("DATE ALT\n2026-03-01 100\n2026-03-02 200\n2026-03-03 300")]
    [InlineData("EPOCH ALT\n01 Mar 2026 00:00:00.0 100\n02 Mar 2026 00:00:00.0 200\n03 Mar 2026 00:00:00.0 300")]
    [InlineData("date,ALT\n2026-03-01T00:00,100\n2026-03-02T00:00,200\n2026-03-03T00:00,300")]
    [InlineData("| TIME | ALT |\n|---|---|\n| 0 | 100 |\n| 1 | 200 |\n| 2 | 300 |")]
    [InlineData("STAGE ALT\nfirst 100\nsecond 200\nthird 300"), InlineData("T ALT\n0 0.10E 03\n1 0.20E 03\n2 0.30E 03")]
    [InlineData("T ALT\n0 100\n1 200\n2 300\nRANGE (M) = 12.5\nNORMAL END")]
    [InlineData("T ALT\n\u22121 100\n0 200\n\e[31m1 300\e[0m")]
    public void Usual_layouts_are_read_without_a_warning(string text)
    {
        var table = new PrintedTable(text, "t", "ALT");
        Assert.Equal([100, 200, 300], table.Column("ALT").Select(PrintedNumber.Parse));
        Assert.Empty(table.Warnings);
    }

    [Theory]
    [InlineData("TIME,ALT,VEL\n0,100,1\n1,200,2\n2,300,3\nTotal,600,6", "summary")]
    [InlineData("TIME ALT VEL\n0 100 1\n2 300 3\nMEAN 200 2", "summary")]
    [InlineData("TIME ALT\n0 100\n2 300\nSTEP SIZE TOO SMALL", "STEP SIZE")]
    [InlineData("TIME ALT\nSEC FURLONG\n0 100\n2 300", "FURLONG")]
    [InlineData("TIME ALT VEL\n0 100 1\n2 300 3\nRMS 216 6", "RMS")]
    [InlineData("TIME,ALT,VEL\n0,100,1\n2,300,3\nCPU,0.25,0.01", "CPU")]
    [InlineData("TIME ALT VEL\n0 100 1\n2 300 3\nCHI2 4 6\nSTEPS 12 3", "CHI", 2)]
    public void A_line_that_is_no_row_is_named(string text, string warning, int warnings = 1)
    {
        var table = new PrintedTable(text, "t", "ALT");
        Assert.Equal("300", table.Column("ALT")[^1]);
        Assert.Contains(warning, table.Warnings[0]);
        Assert.Equal(warnings, table.Warnings.Count);
    }

    [Theory]
    [InlineData("100.25", "30", true), InlineData("100.25", "300.2", true), InlineData("1.0E+02", "3.0E+0", true)]
    [InlineData("100", "30", true), InlineData("100.25", "30\n", false), InlineData("100.25", "3.25", false)]
    public void A_last_number_that_may_be_cut_off_is_named(string above, string last, bool isDoubtful)
    {
        var table = new PrintedTable($"T ALT\n0 {above}\n1 {above}\n2 {last}", "t", "ALT");
        table.Column("T");
        Assert.Empty(table.Warnings);
        table.Column("ALT");
        Assert.Equal(isDoubtful, table.Warnings.Any(warning => warning.Contains("cut off")));
    }

    [Theory]
    [InlineData("TIME ALT VEL\ns km m/s", "km"), InlineData("TIME ALT VEL\n(S) (KFT) (FPS)", "(KFT)")]
    [InlineData("TIME ALT VEL\n(s) (x1000) (m/s)", "(x1000)"), InlineData("# TIME ALT VEL\n# s km m/s", "km")]
    [InlineData("N   ALT   VEL\n    km    m", "km"), InlineData("TIME ALT (KM) VEL", "KM")]
    [InlineData("TIME ALT VEL\n----\nSEC METERS FPS\n----", ""), InlineData("T H V", "", "2")]
    [InlineData("TIME ALT VEL\n# made in one run", ""), InlineData("TIME ALT VEL\ns - m/s", "")]
    public void A_columns_unit_is_found_in_any_line_of_the_header(string header, string unit, string name = "ALT")
    {
        foreach (var column in new[] { name, "2" })
            Assert.Equal(unit, new PrintedTable($"{header}\n0 100 5\n", "t", column).OtherUnitOf(column, "m") ?? "");
    }

    [Theory]
    [InlineData("TIME ALT VEL\n 0.0E+00 1.0E+02 1.0E+00\n 2.0E+00-3.0E+02 3.0E+00", "-3.0E+02")]
    [InlineData("  TIME   ALT   VEL\n   0.0 100.0   1.0\n   2.01300.0   3.0", "1300.0")]
    [InlineData("TIME ALT VEL\n0 100 1\n1 200 2\n***** ***** *****", "*****")]
    public void A_last_row_whose_numbers_touch_or_overflow_is_still_the_last(string text, string last) =>
        Assert.Equal(last, new PrintedTable(text, "t", "ALT").Column("ALT")[^1]);

    [Theory]
    [InlineData(" ", "ALT"), InlineData(",", "ALT"), InlineData(";", "ALT"), InlineData("\t", "ALT")]
    [InlineData(" ", "2"), InlineData(",", "2")]
    public void No_row_is_lost_or_shifted_without_a_word(string separator, string column)
    {
        var random = new Random(3);
        string[] heights = ["100.5", "200.5", "300.5", "400.5", "500.5"];
        for (var trial = 0; trial < 300; trial++)
        {
            var rows = heights.Select((height, row) => new List<string> { $"{row}.0", height, "7.25" }).ToList();
            var victim = rows[random.Next(rows.Count)];
            switch (random.Next(5))
            {
                case 0: victim[0] = random.GetItems(["x1.0", "?", "*****", "NaN", "1.O"], 1)[0]; break;
                case 1: victim.RemoveAt(random.Next(3)); break;
                case 2: victim.Insert(random.Next(2), "9.5"); break;
                case 3: victim[2] = "oops"; break;
                default: rows.Insert(random.Next(rows.Count + 1), ["UNKNOWN", "KEYWORD"]); break;
            }

            var text =
                string.Join('\n', rows.Prepend(["TIME", "ALT", "VEL"]).Select(row => string.Join(separator, row)));
            try
            {
                var table = new PrintedTable(text, "t", column);
                Assert.True(table.Column(column).SequenceEqual(heights) || table.Warnings.Count > 0, text);
            }
            catch (RunFailedException failure)
            {
                Assert.StartsWith("t ", failure.Message);
            }
        }
    }
}
