using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Tests;

public class SummaryRowTests
{
    [Theory]
    [InlineData("name,x,y\nA,37.5,127\nB,-31,115.5\nTotal,6.5,242.5", 2, 1), InlineData("name,x,y\nA,1,2\nSum:,,\nB,3,4", 2, 1)]
    [InlineData("x;y\n1,5;2\n3;4\nSumme;6\nMax;4", 2, 2), InlineData("x,y\n1,2\n3,5\n4,7,Total", 2, 1)]
    [InlineData("note,x,y\na,1,2\nb,3,5\nAverage,2,3.5\nMin,1,2", 2, 2), InlineData("epoch,x\n2020-01-01,1\nAverage,1", 1, 1)]
    [InlineData("x,y\n1,2\n3,5\n4,7", 3, 1), InlineData("note,x\na,1\nb,2\ntotal,9", 3, 1)]
    [InlineData("x\n1\n2\n3", 3, 0), InlineData("method,x\nmax,1\nsum,1\nmean,1", 3, 0), InlineData("name,x\nA,1\nMax,2", 2, 0)]
    [InlineData("name,x,y\nA,37.5,127\nB,-31,115.5\nMax,37.5,127", 2, 1), InlineData("name,x,y\nA,37.5,127\nB,-31,115.5\nCount,2,2", 2, 1)]
    [InlineData("name,x\nA,37.5\nB,-31\nMedian,3.3", 2, 1), InlineData("name,x\nA,1\nB,3\nStd dev,1.41", 2, 1)]
    [InlineData("name,x\nA,1\nB,3\nTotal (2 stations),4", 2, 1), InlineData("name,x\nA,1\nB,3\nTotal Peak,5\nMax Planck,2", 4, 0)]
    [InlineData("name,x,y\nA,37.5,127\nB,-31,115.5\nMax,37.51,127", 3, 0), InlineData("note,x,y\na,1,5\nb,5,1\nmax,5,5", 3, 1)]
    public void Summaries_are_left_out_and_doubts_are_named(string text, int rows, int warnings)
    {
        List<string> heard = [];
        var table = CsvTable.Parse(text, "a", ["name", "method", "epoch", "x", "y"], column => column is "x" or "y", 10, heard.Add);
        Assert.Equal((rows, warnings), (table.Count, heard.Count));
    }
}
