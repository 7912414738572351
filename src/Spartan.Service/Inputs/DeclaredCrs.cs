using Spartan.Service.Binding;

namespace Spartan.Service.Inputs;

/// <summary>The reference system that a file declares for itself.</summary>
internal static class DeclaredCrs
{
    /// <summary>A name must be an EPSG code. A whole definition may have none, and the file can then still be used on its own.</summary>
    public static Crs? Of(string? declaration, string path, List<string> warnings)
    {
        if (declaration is null)
            return null;
        if (Crs.Identify(declaration) is { } known)
            return known;
        if (!declaration.Contains('[', StringComparison.Ordinal))
            return Crs.Parse(declaration, $"{path}.crs");
        bool isGeographic = Crs.DescribesDegrees(declaration);
        warnings.Add(
            $"The reference system of {path}, {UserText.Quote(declaration)}, has no EPSG code that is known here. "
                + (
                    isGeographic
                        ? "It is in degrees, and was taken as EPSG:4326."
                        : "It was taken as planar, and as that of the other inputs."
                )
                + " For data, dataCrs names another."
        );
        return isGeographic ? Crs.LonLat : null;
    }
}
