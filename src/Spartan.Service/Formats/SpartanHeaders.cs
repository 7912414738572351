using System.Text.Json;

namespace Spartan.Service.Formats;

/// <summary>The headers that carry what a binary format has no place for.</summary>
internal static class SpartanHeaders
{
    public const string Shape = "Spartan-Shape",
        Rescale = "Spartan-Rescale",
        Warnings = "Spartan-Warnings";

    private static readonly (string Property, string Header)[] Mirrored =
    [
        ("seed", "Spartan-Seed"),
        ("method", "Spartan-Method"),
        ("construction", "Spartan-Construction"),
        ("covarianceError", "Spartan-Covariance-Error"),
    ];

    public static string[] All { get; } = [.. Mirrored.Select(pair => pair.Header), Shape, Rescale, Warnings];

    public static void Write(Answer answer, IHeaderDictionary headers, bool withWarnings)
    {
        foreach ((string property, string header) in Mirrored)
        {
            if (answer.Properties[property] is { } value)
                headers[header] = value.ToString();
        }

        if (answer.Layers is { } layers)
            headers[Shape] = string.Join(',', layers.FullShape);
        // As JSON, users' column names are escaped to plain ASCII on one line.
        if (withWarnings && answer.Warnings.Count > 0)
            headers[Warnings] = JsonSerializer.Serialize(answer.Warnings);
    }
}
