using System.Text.Json.Nodes;

namespace Spartan.Service.Formats;

/// <summary>A result, apart from any format: small named values, arrays, and what a plot or a picture needs.</summary>
internal sealed class Answer
{
    public JsonObject Properties { get; init; } = [];

    public ArrayStack? Arrays { get; init; }

    public Func<Plot>? Plot { get; init; }

    /// <summary>The ends of a picture's colour scale, when they are not the values' own.</summary>
    public (double Minimum, double Maximum)? Rescale { get; init; }

    public List<string> Warnings { get; init; } = [];
}
