using System.Text;
using Microsoft.Extensions.Primitives;
using Spartan.Service.Configuration;

namespace Spartan.Service.Binding;

/// <summary>A query holds the same parameters as a JSON body, but flat: a group's members stand under their own names.</summary>
internal static class FlatQuery
{
    /// <summary>Every parameter, and then the members of the groups. Where two share a name, the query means the first.</summary>
    public static IEnumerable<Declaration> Flatten(Declaration[] known) =>
        known
            .Where(parameter => !parameter.IsBodyOnly)
            .Concat(GroupsOf(known).SelectMany(group => Flatten(group.Members)))
            .DistinctBy(parameter => parameter.Name);

    public static void AddTo(Arguments arguments, IQueryCollection query, CancellationToken cancellation)
    {
        List<(string, string)> unknown = [];
        foreach ((string name, StringValues values) in query.Where(pair => !ApiKeys.IsKey(pair.Key)))
        {
            cancellation.ThrowIfCancellationRequested();
            // Beside a ratio, an angle is the model's, even on a route that has one of its own.
            bool preferMember = name.ToLowerInvariant() switch
            {
                "azimuth" => query.ContainsKey("ratio"),
                "dip" => query.ContainsKey("ratio") || query.ContainsKey("verticalRatio"),
                _ => false,
            };
            if (Locate(arguments.Known, name, preferMember) is [.. var groups, var parameter])
            {
                Arguments owner = groups.Aggregate(arguments, (outer, group) => outer.Open(group));
                string text = values.ToString().Trim();
                bool isJson = text is ['{' or '[', ..] && parameter.Kind != ValueKind.Text;
                owner.Set(
                    parameter,
                    isJson ? JsonText.Parse(Encoding.UTF8.GetBytes(text), owner.PathOf(parameter.Name), cancellation) : text
                );
            }
            else if (unknown.Count < Arguments.MaxUnknownNames)
            {
                unknown.Add((UserText.Shorten(name), Spelling.UnknownField(name, Flatten(arguments.Known).Select(p => p.Name))));
            }
        }

        if (unknown.Count > 0)
            throw new InvalidInputException(unknown);
    }

    private static IEnumerable<Declaration> GroupsOf(Declaration[] known) => known.Where(parameter => parameter.Kind == ValueKind.Group);

    /// <summary>The groups that lead to a flat name, and then its parameter.</summary>
    private static Declaration[]? Locate(Declaration[] known, string name, bool preferMember)
    {
        Declaration[]? own = known.FirstOrDefault(parameter => parameter.Is(name) && !parameter.IsBodyOnly) is { } found ? [found] : null;
        Declaration[]? member = GroupsOf(known)
            .Select(group => Locate(group.Members, name, preferMember) is { } rest ? (Declaration[])[group, .. rest] : null)
            .FirstOrDefault(path => path is not null);
        return preferMember ? member ?? own : own ?? member;
    }
}
