namespace Spartan.Service.ReferenceSystems;

/// <summary>Finds the EPSG code that a WKT declares or names, and trusts it only if the numbers in the WKT are that code's.</summary>
internal static class WktIdentification
{
    public static int? CodeOf(WktNode root)
    {
        WktNode system = Unbound(root),
            horizontal = HorizontalPart(system);
        var declared = new WktGeometry(horizontal);
        if (AuthorityCode(system) is { } code)
        {
            // A code that is newer than the table, or is not that of a map, cannot be checked.
            return EpsgTable.FindHorizontal(code) is null || Dialects(code).Any(declared.HasNumbersOf) ? code : null;
        }

        if (!ReferenceEquals(horizontal, system))
            return CodeOf(horizontal);

        // OGC's CRS84 is EPSG:4326 with longitude first, which is the order in which every system is read here.
        // One system's name can be another's alias, as ETRS89 is of IRENET95, so the exact name comes first.
        return EpsgTable
            .CodesNamed(system.Name.Replace("(CRS84)", "", StringComparison.Ordinal))
            .Where(candidate => Agrees(declared, candidate))
            .OrderByDescending(candidate => Dialects(candidate).Any(dialect => dialect.Name == declared.Name))
            .Cast<int?>()
            .FirstOrDefault();
    }

    public static bool IsGeographic(WktNode root) => new WktGeometry(HorizontalPart(root)).IsGeographic;

    /// <summary>WKT 2 wraps a system that comes with its own datum shift.</summary>
    private static WktNode Unbound(WktNode node) =>
        node.Keyword == "BOUNDCRS" && node.Child("SOURCECRS") is { Children: [var source, ..] } ? source : node;

    private static WktNode HorizontalPart(WktNode node) =>
        Unbound(node) is { Keyword: "COMPD_CS" or "COMPOUNDCRS", Children: [var first, ..] } ? Unbound(first) : Unbound(node);

    private static int? AuthorityCode(WktNode system) =>
        system.Children.Find(child => child.Keyword is "AUTHORITY" or "ID" && WktNode.Simplify(child.Name) == "epsg")?.Number() is { } code
        && double.IsInteger(code)
            ? (int)code
            : null;

    private static IEnumerable<WktGeometry> Dialects(int code)
    {
        SystemDefinition definition = EpsgTable.Find(EpsgTable.Find(code)!.HorizontalCode ?? code)!;
        return new[] { definition.Wkt, definition.EsriWkt }.OfType<string>().Select(wkt => new WktGeometry(WktNode.Parse(wkt)!));
    }

    /// <summary>A name is weaker evidence than a code, so the method must agree too, and the datum must not be a known other one.</summary>
    private static bool Agrees(WktGeometry declared, int code)
    {
        HorizontalSystem system = EpsgTable.FindHorizontal(code)!;
        WktGeometry[] dialects = [.. Dialects(code)];
        int[] namedBases = [.. EpsgTable.CodesNamed(declared.GeographicName)];
        return dialects.Any(declared.HasNumbersOf)
            && dialects.Select(dialect => dialect.Method).Append(WktNode.Simplify(system.MethodName ?? "")).Contains(declared.Method)
            && (namedBases.Length == 0 || namedBases.Contains(system.GeographicCode));
    }
}
