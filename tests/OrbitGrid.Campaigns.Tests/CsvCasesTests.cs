using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Tests;

public class CsvCasesTests
{
    [Theory]
    [InlineData("15/01/2006", "2006/02/03 11:00"), InlineData("1/15/2006", "2006/03/02 11:00"),
        InlineData("01/01/2006", "03/02/2006 11:00")]
    public void Other_rows_settle_the_order_of_day_and_month(string other, string expected) =>
        Assert.Equal(
            expected, CsvTable.Parse($"epoch\n03/02/2006 11:00\n{other}", "a", ["epoch"], _ => false, 9)[0]["epoch"].AsText("epoch"));

    [Theory]
    [InlineData("x_m,label\n1.5,\"a,b\"\n1000,\n")]
    [InlineData("\uFEFFX_M;Label\r\n1,5;a,b\r\n;\r\n\r\n1e3;\r\n")]
    [InlineData("My cases, 2026\n\n x m \t label\n1.5\ta,b\n# a note\n1.0D3\t\n")]
    [InlineData("x_m,Notes,label\n1.5,first try,\"a,b\"\n1000,,\n")]
    [InlineData("sep=;\nx_m;label;\n\"1,5\";\"a,b\";\n1000;;")]
    public void A_table_reads_the_same_however_it_was_saved(string csv) => Assert.Equal([(1.5, "a,b"), (1000, "none")], Read(csv));

    [Theory]
    [InlineData("x_m;label\n1,500;a\n", ":2: '1,500' may hold a thousands separator.")]
    [InlineData("x_m;label\n0,5;a\n1.000;a\n", ":3: '1.000' may hold a thousands separator.")]
    [InlineData("x_m,label\n1,a\n\n1,5,a\n", ":4: The value 'a' is under no column name.")]
    [InlineData("x_m,label\n1,a\n2\n", ":3: This row has 1 cells")]
    [InlineData("x_m,lable\n1,a\n", ":1: There is no column 'lable'. Did you mean 'label'?")]
    [InlineData("x_m,X_M\n1,2\n", ":1: The column 'x_m' is given twice.")]
    [InlineData("x_m,label\n1,a\n\nten,b\n2,c", ":4: x_m needs a number, not 'ten'.")]
    [InlineData("x_m,label\n1,\"a\n", ":2: A quote is not closed")]
    [InlineData("x_m,label\n#N/A,a\n1,b", ":2: x_m needs a number, not '#N/A'.")]
    [InlineData("x_m,label\n", "cases needs from 1")]
    public void A_doubtful_table_is_refused_at_its_line(string csv, string message) =>
        Assert.Contains(message, Assert.Throws<InputException>(() => Read(csv)).Message);

    private static IEnumerable<(double, string)> Read(string csv)
    {
        using var folder = new TempFolder();
        return Yaml.Plan($"cases: '{folder.Write("cases.csv", csv)}'").Parameters().Select(p => (p.XM, p.Label));
    }
}
