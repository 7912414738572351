using System.Numerics.Tensors;
using Spartan.Numerics;
using Spartan.Service.Formats;
using Spartan.Service.Queue;
using Spartan.Service.Requests;
using Spartan.Simulation;

namespace Spartan.Service.Fields;

internal enum Transform
{
    None,
    Lognormal,
}

/// <summary>
/// Turns a plan's draws into the values that are sent: with the mean and the transform, a batch of realisations at a time.
/// </summary>
internal sealed record FieldValues(double Mean, Transform Transform)
{
    // Small realisations are drawn several at once, to share the cores and the kriging; this bounds a batch.
    private const int BatchBytes = 4 << 20,
        MostInBatch = 256;

    public static Field[] Fields { get; } =
    [
        new("mean", FieldKind.Number, "The mean; by default 0. With data, the known mean of simple kriging."),
        Field.Choice<Transform>("transform", "lognormal takes the exponential of the field."),
    ];

    public static FieldValues Read(FieldSet fields) =>
        new(fields.Number("mean") ?? 0, fields.Choice<Transform>("transform") ?? Transform.None);

    public double Apply(double value) => Transform == Transform.Lognormal ? Math.Exp(Mean + value) : Mean + value;

    /// <summary>
    /// Plans, and draws the first batch so that its faults are still an error and not a cut stream. The buffer is reserved before
    /// the plan, at one size for any number of realisations, so that the number cannot change which plan fits.
    /// </summary>
    public (FieldPlan Plan, Layers Layers, int Gaps) Draw(
        Func<FieldPlan> makePlan,
        int[] shape,
        long seed,
        long first,
        int count,
        Work work
    )
    {
        int length = shape.Aggregate(1, (product, size) => product * size);
        work.Memory.Reserve(Math.Max(8.0 * length, BatchBytes), "This field");
        FieldPlan plan = makePlan();
        work.Finally(plan.Release);
        int batch = (int)Math.Clamp(BatchBytes / (8.0 * length + plan.BytesPerRealization), 1, Math.Min(count, MostInBatch));
        var buffer = new Scratch((long)batch * length);
        work.Finally(buffer.Dispose);
        int gaps = Fill(plan, seed, first, buffer.Span, work.Cancellation) / batch;
        return (plan, new Layers(shape, count, Read) { FirstNumber = first }, gaps);

        void Read(Action<ReadOnlySpan<double>> consume)
        {
            for (long done = 0; done < count; done += batch)
            {
                Span<double> values = buffer.Span[..((int)Math.Min(batch, count - done) * length)];
                if (done > 0)
                    Fill(plan, seed, first + done, values, work.Cancellation);
                consume(values);
            }
        }
    }

    /// <summary>Draws, and counts the values that a conditional field has no data for.</summary>
    private int Fill(FieldPlan plan, long seed, long first, Span<double> values, CancellationToken cancellation)
    {
        plan.Draw(seed, first, values, cancellation);
        if (Mean != 0)
            TensorPrimitives.Add(values, Mean, values);
        // The framework's vector exponential rounds a span's tail differently, which would make a value depend on its batch.
        for (int i = 0; Transform == Transform.Lognormal && i < values.Length; i++)
            values[i] = Math.Exp(values[i]);
        if (TensorPrimitives.IsFiniteAll<double>(values))
            return 0;
        return plan.MayHaveGaps && !TensorPrimitives.IsInfinityAny<double>(values)
            ? values.Count(double.NaN)
            : throw new NotComputableException("The field is beyond the range of float64. Lower the mean or the variance.");
    }
}
