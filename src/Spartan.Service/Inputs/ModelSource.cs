using System.Text.Json.Nodes;
using Spartan.Estimation;
using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Inputs;

/// <summary>The model of a route that works from data: given whole, or with <c>fit</c>, fitted to those data first.</summary>
internal sealed class ModelSource
{
    private static readonly Parameter<bool> FitFirst = Parameter
        .Flag("fit", "First fits whatever model leaves open to the data, or chooses a model if there is none.")
        .WithDefault(false);

    // In a query, dimension is the model's.
    private static readonly Parameter<int?> BodyDimension = DataInput.Dimension with { IsBodyOnly = true };

    private ModelSource(CovarianceModel model, FitInput? fit) => (Model, Fit) = (model, fit);

    public static Declaration[] Parameters { get; } =
    [
        ModelInput.Optional with
        {
            Description = "The covariance model; /v1/models lists the families. Needed unless fit is true.",
        },
        BodyDimension,
        FitFirst,
        .. FitInput.Parameters,
    ];

    public static Declaration Answer { get; } =
        ModelInput.Optional with
        {
            Description = "With fit, the model that was fitted to all the data.",
        };

    /// <summary>The given model, or until the fit has run, a stand-in that has its dimension and costs about as much to use.</summary>
    public CovarianceModel Model { get; }

    public FitInput? Fit { get; }

    /// <summary>The dimension, unless the request leaves it to the fit.</summary>
    public int? Dimension => Fit is null ? Model.Dimension : Fit.Dimension;

    public static ModelSource Read(Request request)
    {
        int? dimension = request.Get(BodyDimension);
        if (!request.Get(FitFirst))
        {
            Arguments given = request.Get(ModelInput.Optional)
                ?? throw request.Invalid(
                    ModelInput.Optional,
                    "is missing. Give a covariance model, of the families at /v1/models; with data, fit=true chooses one"
                );
            return new ModelSource(ModelInput.Read(given, dimension), fit: null);
        }

        if (!DataInput.IsGiven(request))
            throw request.Invalid(DataInput.Table, "is missing, and fit needs data to fit a model to");
        var fit = FitInput.Read(request, dimension);
        var part = new ExponentialModel(variance: 1, range: 1, fit.Dimension ?? ModelInput.Dimension.Default);
        return new ModelSource(new SumModel([.. Enumerable.Repeat(part, Math.Max(1, fit.Templates.Count))]), fit);
    }

    public ResolvedModel Resolve(TransformedData data, Work work)
    {
        if (Fit is null)
            return new ResolvedModel(Model, IsFitted: false, ModelDoubts.OfTransformedVariance(Model, data, work));
        (IReadOnlyList<FitResult> ranking, string[] warnings) = Fit.Run(data.Samples, work);
        return new ResolvedModel(ranking[0].Model, IsFitted: true, warnings);
    }
}

/// <summary>The model to use, and if it was fitted, what the answer says about it.</summary>
internal sealed record ResolvedModel(CovarianceModel Model, bool IsFitted, string[] Warnings)
{
    /// <summary>A new node each time, since a node belongs to one answer.</summary>
    public JsonNode? Json => IsFitted ? JsonNode.Parse(Model.ToJson()) : null;
}
