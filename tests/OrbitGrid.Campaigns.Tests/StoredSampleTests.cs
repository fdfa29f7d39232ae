using OrbitGrid.Campaigns.Contract;
using OrbitGrid.Campaigns.Input;

namespace OrbitGrid.Campaigns.Tests;

public class StoredSampleTests
{
    [Fact]
    public void A_table_that_is_now_refused_is_still_read_from_a_result_folder()
    {
        var numbers = Yaml.Plan("").Study.Parameters.Where(parameter => parameter.IsNumber).Take(2).ToList();
        var (a, b) = (numbers[0].Name, numbers[1].Name);
        var file = new DataFile("s.csv", System.Text.Encoding.UTF8.GetBytes($"{a},{b}\n1,2\n# {b},{a}\n3,4\n"));
        Assert.Throws<InputException>(() => SampleFile.Read(file, numbers, null, _ => { }));
        Assert.Equal([1.0, 3.0], SampleFile.ReadStored(file, numbers, null).Values(numbers[0]).Select(Convert.ToDouble));
    }
}
