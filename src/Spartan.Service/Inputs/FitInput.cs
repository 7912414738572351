using Spartan.Estimation;
using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Inputs;

/// <summary>What a request wants fitted: the families of its <c>model</c>, or with none, a ranking of them all.</summary>
internal sealed record FitInput(IReadOnlyList<ModelTemplate> Templates, FitOptions Options, int? Dimension)
{
    private static readonly Parameter<bool?> FitAnisotropy = Parameter.Flag(
        "fitAnisotropy",
        "Whether to fit anisotropy; by default not for one family, and both ways in a ranking."
    );

    private static readonly Parameter<bool> FitCutoff = Parameter
        .Flag("fitCutoff", "Whether to fit a cutoff for a Spartan model that holds none.")
        .WithDefault(false);

    public static Declaration[] Parameters { get; } = [FitAnisotropy, FitCutoff];

    /// <summary>Whether nothing that was asked for has a meaning in the plane alone. On a sphere, a quadratic trend repeats itself.</summary>
    public bool SuitsChords =>
        Options is { FitAnisotropy: not true, Trend: not Trend.Quadratic, Variogram.Azimuth: null }
        && !Templates.Any(template => template.HoldsValues);

    public static FitInput Read(Request request, int? dimension)
    {
        PartialModel? model = request.Get(ModelInput.Optional) is { } given ? ModelInput.ReadPartial(given, dimension) : null;
        IReadOnlyList<ModelTemplate> templates = model?.Templates ?? [];
        var options = new FitOptions
        {
            Trend = request.Get(KrigingInput.Trend),
            MeasurementError = request.Get(KrigingInput.MeasurementError),
            FitAnisotropy = request.Get(FitAnisotropy),
            // Left unread where there is no cutoff to fit, it is reported as having no effect.
            FitCutoff = (templates.Count == 0 || templates.Any(template => template.LeavesCutoffOpen)) && request.Get(FitCutoff),
            Nugget = model?.Nugget,
        };
        return new FitInput(templates, options, model?.Dimension ?? dimension);
    }

    /// <summary>The fits, best first, and the warnings about the data and the best.</summary>
    public (IReadOnlyList<FitResult> Ranking, string[] Warnings) Run(Samples samples, Work work)
    {
        var fitter = new ModelFitter(samples, Options, work.Memory, work.Cancellation);
        IReadOnlyList<FitResult> ranking =
            Templates.Count == 0
                ? fitter.Rank(ModelCatalog.Standard.Families)
                : [InvalidInputException.Translate(PathOf, () => fitter.Fit(Templates))];
        return (ranking, [.. fitter.Warnings, .. ranking[0].Warnings]);
    }

    /// <summary>Held values that do not go together are found only when a whole model is made from them.</summary>
    private static string PathOf(string name) =>
        name is "method" or "azimuth" || Parameters.Any(parameter => parameter.Is(name)) ? name : $"{ModelInput.Optional.Name}.{name}";
}
