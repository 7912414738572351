using System.Numerics.Tensors;
using Spartan.Estimation;
using Spartan.Service.Binding;
using Spartan.Simulation;

namespace Spartan.Service.Inputs;

internal enum FieldTransformKind
{
    None,
    Lognormal,
}

/// <summary>What fields and tiles do to a draw: add a mean, and then perhaps take the exponential or undo the data's transform.</summary>
internal sealed record FieldTransform(double Mean, FieldTransformKind Kind)
{
    private static readonly Parameter<double> MeanParameter = Parameter
        .Number("mean", "The mean. With data it has no default, and is the known mean of simple kriging.")
        .WithDefault(0);

    public static Parameter<FieldTransformKind> TransformParameter { get; } =
        Parameter
            .Choice<FieldTransformKind>("transform", "lognormal takes the exponential of the field.")
            .WithDefault(FieldTransformKind.None);

    /// <summary>The range of a seed, and of a realisation's number.</summary>
    public static Interval Seeds { get; } = Interval.From(0, FieldPlan.MaxSeed);

    public static Declaration[] Options { get; } = [MeanParameter, TransformParameter];

    /// <summary>The transform that the data went through, which is undone so that the field is in their units.</summary>
    public DataTransform? OfData { get; init; }

    public static FieldTransform Read(Request request) =>
        request.Get(TransformParameter) == FieldTransformKind.Lognormal && request.Has(TransformInput.Choice)
            ? throw request.Invalid(
                TransformParameter,
                $"cannot be given together with {TransformInput.Choice.Name}, which answers in the data's units already"
            )
            : new(request.Get(MeanParameter), request.Get(TransformParameter));

    /// <summary>The mean is the kriging's, and is already in a conditional field.</summary>
    public static FieldTransform ReadConditional(Request request)
    {
        FieldTransform transform = Read(request) with { Mean = 0 };
        if (transform.Kind == FieldTransformKind.Lognormal)
        {
            request.Warnings.Add(
                "With transform lognormal, the data are taken as logarithms already. For data in their own units, give dataTransform=log instead."
            );
        }

        return transform;
    }

    public static NotComputableException Overflow() => new("The field is beyond the range of float64. Lower the mean or the variance.");

    public void Apply(Span<double> values, CancellationToken cancellation)
    {
        if (Mean != 0)
            TensorPrimitives.Add(values, Mean, values);
        if ((Kind == FieldTransformKind.Lognormal ? DataTransform.Log : OfData) is not { } transform)
            return;
        // The framework's vector exponential rounds a span's tail differently, which would make a value depend on its batch.
        foreach (ref double value in values)
        {
            cancellation.ThrowIfCancellationRequested();
            value = transform.Back(value);
        }
    }
}
