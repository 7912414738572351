using Spartan.Service.Formats;
using Spartan.Service.Hosting;

namespace Spartan.Service.Requests;

/// <summary>A request whose fields have been read but not yet checked.</summary>
internal sealed record Request(FieldSet Fields, Format Format, LimitSettings Limits, HttpRequest Http)
{
    public List<string> Warnings { get; } = [];

    /// <summary>Refuses a size past one of the limits, by the limit's name.</summary>
    public static void RequireWithin(double size, double limit, string name, string what, string alternative)
    {
        if (size > limit)
            throw new LimitExceededException(name, $"{what} is {size}, and {name} is {limit}. {alternative}");
    }

    public void RequireValues(double count, string what) => RequireWithin(count, Limits.MaxValues, "maxValues", what, "Split the request.");
}
