using OrbitGrid.Campaigns.Contract;

namespace OrbitGrid.Campaigns.Tests;

public class SharedValueTests
{
    private readonly StudyContext _context = new();

    [Fact]
    public void Two_functions_with_one_key_and_result_type_have_their_own_values()
    {
        Assert.Equal([6], _context.Shared(3, key => new[] { 2 * key }));
        Assert.Equal([9], _context.Shared(3, key => new[] { key * key }));
        Assert.Equal([30], _context.Shared(3, new Scale(10).Apply));
        Assert.Equal([60], _context.Shared(3, new Scale(20).Apply));
    }

    [Fact]
    public void Functions_that_pass_through_one_wrapper_have_their_own_values()
    {
        Assert.Equal([6], Boxed(key => 2 * key));
        Assert.Equal([9], Boxed(key => key * key));

        int[] Boxed(Func<int, int> compute) => _context.Shared(3, key => new[] { compute(key) });
    }

    [Fact]
    public void One_lambda_is_computed_once_whatever_it_captures()
    {
        Assert.Same(Call(new object()), Call(new object()));

        object[] Call(object captured) => _context.Shared(3, _ => new[] { captured });
    }

    private sealed record Scale(int Factor)
    {
        public int[] Apply(int key) => [Factor * key];
    }
}
