using Spartan.Estimation;
using Spartan.Service.Binding;

namespace Spartan.Service.Inputs;

/// <summary>The layers that a request asks for, each with its name in the answer.</summary>
/// <param name="Layers">The layers, in the request's order.</param>
/// <param name="AreStacked">Whether an array of them has an axis for the layers.</param>
internal sealed record LayersInput((string Name, Layer Layer)[] Layers, bool AreStacked)
{
    public const string Estimate = "estimate",
        Variance = "variance",
        Deviation = "sd",
        Above = "above",
        Below = "below";

    private const int MaxLayers = 100;

    // A name is repeated in headers and files, so it must be short. No number needs more.
    private const int MaxNumberLength = 32;

    public const string Names = $"{Estimate}, {Variance}, {Deviation}, quantile:P, above:T or below:T";

    private static readonly Parameter<string[]> Several = Parameter.Words(
        "layers",
        $"Any of {Names}; the last two are probabilities. By default {Estimate} and {Variance}, or for a picture or contours the first.",
        MaxLayers
    );

    public static Parameter<string?> One { get; } = Parameter.Text("layer", "One of the layers alone, in an array with no axis for them.");

    public static Declaration[] Parameters { get; } = [Several, One];

    public bool NeedVariance => Layers.Any(layer => layer.Layer != Layer.Estimate);

    public static LayersInput Read(Request request, bool formatHoldsSeveral)
    {
        if (request.Has(One) && request.Has(Several))
            throw request.Invalid(One, $"cannot be given together with {Several.Name}");
        if (!request.Has(Several))
        {
            return (request.Get(One) ?? (formatHoldsSeveral ? null : Estimate)) is { } only
                ? new LayersInput([Parse(only, One, request)], AreStacked: false)
                : new LayersInput([(Estimate, Layer.Estimate), (Variance, Layer.Variance)], AreStacked: true);
        }

        (string Name, Layer Layer)[] layers = [.. request.Get(Several).Select(name => Parse(name, Several, request))];
        if (layers.Length is 0 or > MaxLayers || layers.DistinctBy(layer => layer.Name).Count() < layers.Length)
            throw request.Invalid(Several, $"must name 1 to {MaxLayers} layers, each once");
        if (layers.Length > 1 && !formatHoldsSeveral)
            request.Warnings.Add($"This format shows only the first of the layers, {layers[0].Name}. A tiff holds them all.");
        return formatHoldsSeveral ? new LayersInput(layers, AreStacked: true) : new LayersInput(layers[..1], AreStacked: false);
    }

    private static (string Name, Layer Layer) Parse(string text, Declaration parameter, Request request)
    {
        string[] parts = text.Split(':', 2, StringSplitOptions.TrimEntries);
        parts[0] = parts[0].ToLowerInvariant();
        // The text becomes the layer's name in headers and files, and .NET would read a number that is followed by null characters.
        double? number =
            parts is [_, { Length: <= MaxNumberLength } digits]
            && Argument.TryNumber(digits, out double parsed)
            && char.IsAsciiDigit(digits.TrimEnd('.')[^1])
                ? parsed
                : null;
        Layer layer = InvalidInputException.Translate(
            _ => parameter.Name,
            () =>
                (parts, number) switch
                {
                    ([Estimate], _) => Layer.Estimate,
                    ([Variance], _) => Layer.Variance,
                    ([Deviation], _) => Layer.StandardDeviation,
                    (["quantile", _], { } probability) => Layer.Quantile(probability),
                    ([Above, _], { } threshold) => Layer.Above(threshold),
                    ([Below, _], { } threshold) => Layer.Below(threshold),
                    _ => throw request.Invalid(parameter, $"must be {Names}, with a number for P or T, but has {UserText.Quote(text)}"),
                }
        );
        return (string.Join(':', parts), layer);
    }
}
