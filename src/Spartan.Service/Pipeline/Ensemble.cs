using System.Numerics.Tensors;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Queue;
using Spartan.Simulation;

namespace Spartan.Service.Pipeline;

/// <summary>Consecutive realisations of a seed, which are drawn a batch at a time as they are sent.</summary>
internal sealed record Ensemble(long Seed, long First, int Count, FieldTransform Transform)
{
    // Small realisations are drawn several at once, to share the cores and the kriging; these bound a batch.
    private const int BatchBytes = 4 << 20,
        MaxBatchSize = 256;

    /// <summary>Whether NaN stands for a place with no data near it, and not for an overflow.</summary>
    public bool MayHaveGaps { get; init; }

    public static int BatchSize(double bytesPerRealization) => (int)Math.Clamp(BatchBytes / bytesPerRealization, 1, MaxBatchSize);

    /// <summary>Plans, and draws the first batch, so that its faults are still an error and not a cut stream.</summary>
    public (FieldPlan Plan, ArrayStack Arrays) Start(Func<FieldPlan> makePlan, Places places, Work work)
    {
        // The buffer is taken before the plan, at one size for any count, so that the count cannot change which plan fits.
        int length = places.Locations.Count;
        Memory<double> buffer = work.Rent(Math.Max(length, BatchBytes / sizeof(double)), "This field");
        FieldPlan plan = work.Hold(makePlan());
        int batchSize = Math.Min(Count, BatchSize(8.0 * length + plan.BytesPerRealization));
        work.Memory.Reserve((batchSize - 1) * plan.BytesPerRealization, "This field");

        int batchStart = 0;
        DrawBatch();
        var arrays = new ArrayStack(places.Shape, Count, RealizationAt) { FirstRealization = First, Computed = batchSize };
        return (plan, arrays.At(places));

        void DrawBatch()
        {
            Span<double> values = buffer.Span[..(Math.Min(batchSize, Count - batchStart) * length)];
            Draw(plan, First + batchStart, values, work.Cancellation);
            for (int i = 0; places.IsMasked is { } isMasked && i < values.Length; i++)
                values[i] = isMasked[i % length] ? double.NaN : values[i];
        }

        ReadOnlyMemory<double> RealizationAt(int index)
        {
            if (index < batchStart || index >= batchStart + batchSize)
            {
                batchStart = index;
                DrawBatch();
            }

            return buffer.Slice((index - batchStart) * length, length);
        }
    }

    private void Draw(FieldPlan plan, long first, Span<double> values, CancellationToken cancellation)
    {
        plan.Draw(Seed, first, values, cancellation);
        Transform.Apply(values, cancellation);
        if (MayHaveGaps ? TensorPrimitives.IsInfinityAny<double>(values) : !TensorPrimitives.IsFiniteAll<double>(values))
            throw FieldTransform.Overflow();
    }
}
