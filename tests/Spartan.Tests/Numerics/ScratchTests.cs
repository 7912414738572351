namespace Spartan.Tests.Numerics;

[Collection(nameof(RunAlone))]
public unsafe class ScratchTests
{
    [Theory]
    [InlineData(-1)]
    [InlineData(-16)]
    [InlineData(5)]
    [InlineData(20)]
    public void A_write_just_outside_a_buffer_is_seen(int index)
    {
        using var buffer = new Scratch(5);
        buffer.Span.Fill(1);
        Assert.True(buffer.GuardsAreIntact);

        // The guard is put back before the buffer is disposed of, which would otherwise end the process.
        double guard = buffer.Pointer[index];
        buffer.Pointer[index] = double.NaN;
        bool intact = buffer.GuardsAreIntact;
        buffer.Pointer[index] = guard;
        Assert.False(intact);
    }

    [Fact]
    public void Fresh_and_freed_buffers_hold_NaN()
    {
        var buffer = new Scratch(300);
        Assert.All(buffer.Span.ToArray(), value => Assert.True(double.IsNaN(value)));

        // The pool keeps so small a block, so reading it is safe here.
        Span<double> stale = buffer.Span;
        stale.Fill(1);
        buffer.Dispose();
        Assert.All(stale.ToArray(), value => Assert.True(double.IsNaN(value)));
    }

    [Fact]
    public void Buffers_are_aligned_and_counted_while_they_live()
    {
        long before = RunAlone.SettledNativeBytes();
        Scratch.TakePeakBytes();
        var buffer = new Scratch(1000);
        new Scratch(10).Dispose();
        Assert.Equal(0, (long)buffer.Pointer % 64);
        Assert.Equal(before + 8000, Scratch.LiveBytes);
        buffer.Dispose();
        buffer.Dispose();
        Assert.Equal(before, Scratch.LiveBytes);
        Assert.Equal(before + 8080, Scratch.TakePeakBytes());
    }
}
