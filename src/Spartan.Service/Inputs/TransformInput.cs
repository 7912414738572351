using Spartan.Estimation;
using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

internal enum DataTransformKind
{
    Log,
    BoxCox,
    NormalScore,
}

/// <summary>The samples that the model describes, and if they were transformed, how.</summary>
internal sealed record TransformedData(Samples Samples, DataTransform? Transform = null, double? Lambda = null);

/// <summary>The transform that a request asks for. A Box-Cox transform with no power has it estimated, with the fit's trend.</summary>
internal sealed record TransformInput(DataTransformKind Kind, double? Lambda, Trend Trend)
{
    private static readonly Parameter<double?> Power = Parameter.Number(
        "lambda",
        "The power of box-cox; a fit estimates it if it is absent.",
        Interval.From(-5, 5)
    );

    public static Parameter<DataTransformKind?> Choice { get; } =
        Parameter.Choice<DataTransformKind>(
            "dataTransform",
            "The model describes the values so transformed, and answers are in their own units."
        );

    public static Declaration[] Parameters { get; } = [Choice, Power];

    public static Declaration Answer { get; } = new(Power.Name, ValueKind.Number, "With box-cox, its power.");

    public bool EstimatesLambda => Kind == DataTransformKind.BoxCox && Lambda is null;

    public static TransformInput? Read(Request request, FitInput? fit)
    {
        if (request.Get(Choice) is not { } kind)
            return null;
        var transform = new TransformInput(
            kind,
            kind == DataTransformKind.BoxCox ? request.Get(Power) : null,
            fit?.Options.Trend ?? default
        );
        if (transform.EstimatesLambda && fit is null)
            throw request.Invalid(Power, "is missing. box-cox needs it, unless a fit estimates it: give fit=true, or take it from /v1/fit");
        if (request.Has(DataColumns.ErrorColumn) || request.Has(KrigingInput.MeasurementError))
            request.Warnings.Add("With dataTransform, measurement errors are taken as variances of the transformed values.");
        return transform;
    }

    /// <summary>Refuses a value that the transform does not take, given the way to name its row.</summary>
    public void Check(ColumnValues values, Func<int, string, InvalidInputException> badCell)
    {
        bool takesZero = Lambda > 0;
        if (
            Kind != DataTransformKind.NormalScore
            && Array.FindIndex(values.Cells, value => value < 0 || (value == 0 && !takesZero)) is >= 0 and int row
        )
        {
            throw badCell(
                row,
                $"{values.Cells[row]} is {(takesZero ? "below" : "not above")} 0, so {Choice.Name} {Parameter.KeywordOf(Kind)} cannot take it. "
                    + "List it in missing if it is a code, or use normal-score"
                    + (values.Cells[row] == 0 ? ", or box-cox with a lambda above 0" : "")
            );
        }
    }

    public TransformedData Apply(Samples samples, string path, Work work)
    {
        double? lambda = EstimatesLambda ? BoxCoxFit.Lambda(samples, Trend, work.Memory, work.Cancellation) : Lambda;
        DataTransform transform = Kind switch
        {
            DataTransformKind.Log => DataTransform.Log,
            DataTransformKind.BoxCox => DataTransform.BoxCox(lambda!.Value),
            _ => DataTransform.NormalScore(samples, work.Memory),
        };
        return new TransformedData(
            InvalidInputException.Translate(_ => path, () => transform.Apply(samples, work.Memory, work.Cancellation)),
            transform,
            lambda
        );
    }
}
