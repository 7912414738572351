using Spartan.Service.Formats;
using Spartan.Service.Queue;

namespace Spartan.Service.Requests;

/// <summary>A computing route: what it takes, how it is checked, and what it can answer as. The first format is the default.</summary>
internal sealed record ComputeRoute(string Path, string Tag, string Summary, Field[] OwnFields, Format[] Formats, Func<Request, Job> Bind)
{
    /// <summary>A JSON request that works.</summary>
    public required string Example { get; init; }

    /// <summary>The names in a JSON answer.</summary>
    public Field[] Answers { get; init; } = [];

    public string[] Methods { get; init; } = ["GET", "POST"];

    /// <summary>The field that a body other than JSON carries.</summary>
    public Field? BodyField { get; init; }

    /// <summary>Whether the format is named by the path's extension instead of a field.</summary>
    public bool HasExtension => Path.EndsWith("{extension}", StringComparison.Ordinal);

    public Field[] Fields => field ??= [.. OwnFields, .. FormatField, .. Formats.SelectMany(format => format.Options).Distinct()];

    private Field[] FormatField =>
        HasExtension
            ? []
            :
            [
                new("format", FieldKind.Text, "The format of the answer; by default from Accept.")
                {
                    Choices = [.. Formats.Select(format => format.Name)],
                },
            ];
}

/// <summary>A checked request, ready to run. Heavy jobs wait for the queue; the others run at once.</summary>
internal sealed record Job(bool IsHeavy, Func<Work, Answer> Run)
{
    /// <summary>Set when the answer never changes, so that it can be cached for good.</summary>
    public string? ETag { get; init; }
}
