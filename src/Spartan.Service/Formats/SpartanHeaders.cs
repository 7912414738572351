using System.Text.Json;
using System.Text.Json.Nodes;
using Spartan.Service.Binding;

namespace Spartan.Service.Formats;

/// <summary>The headers that carry what a binary format has no place for.</summary>
internal static class SpartanHeaders
{
    public static Declaration Shape { get; } = new("Spartan-Shape", ValueKind.Text, "The array's shape, as 512,512.");

    public static Declaration Rescale { get; } = new("Spartan-Rescale", ValueKind.Text, "The values at the ends of a picture's colours.");

    public static Declaration Warnings { get; } =
        new("Spartan-Warnings", ValueKind.Text, "Any warnings as a JSON list, unless the body is JSON.");

    /// <summary>The header that repeats each of these properties of an answer.</summary>
    public static IReadOnlyDictionary<string, string> OfProperty { get; } =
        new Dictionary<string, string>
        {
            ["model"] = "Spartan-Model",
            ["lambda"] = "Spartan-Lambda",
            ["grid"] = "Spartan-Grid",
            ["solverError"] = "Spartan-Solver-Error",
            ["seed"] = "Spartan-Seed",
            ["method"] = "Spartan-Method",
            ["construction"] = "Spartan-Construction",
            ["covarianceError"] = "Spartan-Covariance-Error",
        };

    public static string[] All { get; } = [.. OfProperty.Values, Shape.Name, Rescale.Name, Warnings.Name];

    public static void Write(Answer answer, Format format, IHeaderDictionary headers)
    {
        foreach ((string property, string header) in OfProperty)
        {
            if (answer.Properties[property] is { } value)
                headers[header] = value is JsonObject ? value.ToJsonString() : value.ToString();
        }

        if (answer.Arrays is { } arrays)
            headers[Shape.Name] = string.Join(',', arrays.FullShape);
        // As JSON, users' column names are escaped to plain ASCII on one line.
        if (!format.IsSelfDescribing && answer.Warnings.Count > 0)
            headers[Warnings.Name] = JsonSerializer.Serialize(answer.Warnings);
    }
}
