namespace Spartan.Service.Binding;

/// <summary>Suggests the known name that a mistyped one is nearest to.</summary>
internal static class Spelling
{
    public static string UnknownField(string name, IEnumerable<string> known) =>
        $"is not a known field; the nearest is {Nearest(name, known)}. The fields here are {string.Join(", ", known.Distinct())}";

    public static string Nearest(string name, IEnumerable<string> known) =>
        known.MinBy(candidate => Distance(UserText.Shorten(name).ToLowerInvariant(), candidate.ToLowerInvariant())) ?? "";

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
