using Spartan.Estimation;
using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;

namespace Spartan.Service.Features;

/// <summary>The empirical variogram.</summary>
internal static class VariogramRoute
{
    private static readonly Parameter<Arguments?> Model = ModelInput.Optional with { Description = "A model to draw over an svg." };

    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/variogram",
            Name = "Variogram",
            Tag = DataInput.Tag,
            Summary = "The empirical variogram, as gstat computes it.",
            Methods = [HttpMethods.Post],
            Parameters = [DataInput.Table, .. DataInput.Options, DataInput.Dimension, .. VariogramInput.Options, Model],
            BodyParameter = DataInput.Table,
            Formats = [.. FormatCatalog.ForArrays, FormatCatalog.Svg],
            Answers =
            [
                new("lags", ValueKind.Numbers, "The mean distance of each bin that holds pairs."),
                new("values", ValueKind.Numbers, "The semivariances."),
                new("pairs", ValueKind.Numbers, "The numbers of pairs."),
            ],
            Example = $$"""{ {{DataInput.Example}}, "maxLag": 30, "bins": 5 }""",
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format _)
    {
        int? dimension = request.Get(DataInput.Dimension);
        CovarianceModel? model = request.Get(Model) is { } given ? ModelInput.Read(given, dimension) : null;
        VariogramOptions options = VariogramInput.Read(request);
        Data data = DataInput.Read(request, model?.Dimension ?? dimension);
        return new Job(CostModel.Variogram(data.Samples), options.Bins, Run);

        Answer Run()
        {
            var variogram = EmpiricalVariogram.Estimate(data.Samples, options, request.Work.Memory, request.Work.Cancellation);
            return new Answer
            {
                Arrays = ArrayStack.Columns(
                    request.Work,
                    variogram.Lags.Count,
                    ("lags", variogram.Lags),
                    ("values", variogram.Values),
                    ("pairs", variogram.Pairs.Select(pairs => (double)pairs))
                ),
                Plot = () => VariogramPlot.Of(variogram, model, options.Azimuth),
                Warnings = [.. variogram.Warnings],
            };
        }
    }
}
