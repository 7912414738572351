namespace Spartan.Service.Binding;

/// <summary>Suggests the known name that a mistyped one is nearest to.</summary>
internal static class Spelling
{
    private const int MinAbbreviation = 3;

    public static string UnknownField(string name, IEnumerable<string> known) =>
        $"is not a known field; the nearest is {Nearest(name, known)}. The fields here are {string.Join(", ", known.Distinct())}";

    /// <summary>A name that is cut short, as gstat's Sph is, means the one that it starts.</summary>
    public static string Nearest(string name, IEnumerable<string> known)
    {
        string given = UserText.Shorten(name).ToLowerInvariant();
        bool IsAbbreviated(string candidate) =>
            given.Length >= MinAbbreviation && candidate.StartsWith(given, StringComparison.OrdinalIgnoreCase);
        return known.MinBy(candidate => (!IsAbbreviated(candidate), Distance(given, candidate.ToLowerInvariant()))) ?? "";
    }

    // Levenshtein's distance.
    private static int Distance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
                (row[j], diagonal) = (Math.Min(Math.Min(row[j], row[j - 1]) + 1, diagonal + (letter == b[j - 1] ? 0 : 1)), row[j]);
        }

        return row[^1];
    }
}
