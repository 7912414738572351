using System.Buffers;

namespace Spartan.Tests;

public class MemoryBudgetTests
{
    [Fact]
    public void A_rented_buffer_counts_until_it_is_disposed_of_and_is_then_out_of_reach()
    {
        var budget = new MemoryBudget(1000);
        budget.Reserve(100, "test");
        IMemoryOwner<double> buffer = budget.Rent(100, "test");
        Memory<double> values = buffer.Memory;
        Assert.Equal((900, 100), (budget.Reserved, values.Length));
        Assert.Equal("memoryBudgetMb", Assert.Throws<LimitExceededException>(() => budget.Rent(13, "test")).Limit);

        buffer.Dispose();
        buffer.Dispose();
        Assert.Equal(100, budget.Reserved);
        Assert.Throws<ObjectDisposedException>(() => values.Span.Clear());
    }
}
