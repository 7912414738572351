namespace Spartan.Service.Tests;

/// <summary>Seeded tables of any size, with their sites in a square of side 100.</summary>
internal static class Tables
{
    public static string Csv(int rows, int driftColumns = 0)
    {
        string header = string.Join(',', ["x", "y", "value", .. DriftNames(driftColumns)]);
        return string.Join('\n', Rows(rows, 3 + driftColumns).Select(row => string.Join(',', row)).Prepend(header));
    }

    /// <summary>A list of row objects, in which the first value is missing as Python writes it.</summary>
    public static string JsonRows(int rows)
    {
        IEnumerable<string> objects = Rows(rows, 3)
            .Select((row, i) => $$"""{"x":{{row[0]}},"y":{{row[1]}},"value":{{(i == 0 ? double.NaN : row[2])}}}""");
        return $"[{string.Join(',', objects)}]";
    }

    public static string GeoJson(int rows)
    {
        IEnumerable<string> features = Rows(rows, 3)
            .Select(row =>
                $$$"""{"geometry":{"type":"Point","coordinates":[{{{row[0] / 100}}},{{{row[1] / 100}}}]},"""
                + $$$""" "properties":{"value":{{{row[2]}}}}}"""
            );
        return $$"""{"type":"FeatureCollection","features":[{{string.Join(',', features)}}]}""";
    }

    public static IEnumerable<string> DriftNames(int count) => Enumerable.Range(0, count).Select(i => $"d{i}");

    private static IEnumerable<double[]> Rows(int rows, int columns)
    {
        var random = new Random(rows);
        for (int row = 0; row < rows; row++)
            yield return [.. Enumerable.Range(0, columns).Select(_ => Math.Round(100 * random.NextDouble(), 5))];
    }
}
