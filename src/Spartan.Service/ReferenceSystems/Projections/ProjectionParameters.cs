namespace Spartan.Service.ReferenceSystems;

internal enum ProjectionMethod
{
    TransverseMercator,
    LambertConformalConic,
    AlbersEqualArea,
    LambertAzimuthalEqualArea,
    CylindricalEqualArea,
    EqualEarth,
    PolarStereographic,
    ObliqueStereographic,
    HotineFromEquator,
    HotineFromCentre,
    Krovak,
    Mercator,
    WebMercator,
    Cassini,
    Polyconic,
    PlateCarree,
}

/// <summary>A projection as the table gives it, in degrees and metres. A south-oriented one has a westing and a southing.</summary>
internal sealed record ProjectionParameters(
    ProjectionMethod Method,
    double OriginLatitude,
    double CentralMeridian,
    double? FirstParallel,
    double? SecondParallel,
    double Azimuth,
    double SkewAngle,
    double FalseEasting,
    double FalseNorthing,
    bool IsSouthOriented,
    double ScaleFactor = 1
)
{
    public Projection On(Ellipsoid ellipsoid)
    {
        double origin = double.DegreesToRadians(OriginLatitude),
            first = double.DegreesToRadians(FirstParallel ?? OriginLatitude),
            second = SecondParallel is { } given ? double.DegreesToRadians(given) : first,
            azimuth = double.DegreesToRadians(Azimuth),
            skew = double.DegreesToRadians(SkewAngle);
        return Method switch
        {
            ProjectionMethod.TransverseMercator => new TransverseMercator(ellipsoid, origin, ScaleFactor),
            ProjectionMethod.LambertConformalConic => new LambertConformalConic(ellipsoid, origin, first, second, ScaleFactor),
            ProjectionMethod.AlbersEqualArea => new AlbersEqualArea(ellipsoid, origin, first, second),
            ProjectionMethod.LambertAzimuthalEqualArea => new LambertAzimuthalEqualArea(ellipsoid, origin),
            ProjectionMethod.CylindricalEqualArea => new CylindricalEqualArea(ellipsoid, first),
            ProjectionMethod.EqualEarth => new EqualEarth(ellipsoid),
            ProjectionMethod.PolarStereographic => new PolarStereographic(ellipsoid, first, ScaleFactor),
            ProjectionMethod.ObliqueStereographic => new ObliqueStereographic(ellipsoid, origin, ScaleFactor),
            ProjectionMethod.HotineFromEquator => new ObliqueMercator(ellipsoid, origin, azimuth, skew, ScaleFactor, fromEquator: true),
            ProjectionMethod.HotineFromCentre => new ObliqueMercator(ellipsoid, origin, azimuth, skew, ScaleFactor, fromEquator: false),
            ProjectionMethod.Krovak => new Krovak(ellipsoid, origin, azimuth, ScaleFactor),
            ProjectionMethod.Mercator => new Mercator(ellipsoid, first, ScaleFactor),
            ProjectionMethod.WebMercator => new Mercator(new Ellipsoid(ellipsoid.SemiMajorAxis, 0), first, ScaleFactor),
            ProjectionMethod.Cassini => new Cassini(ellipsoid, origin),
            ProjectionMethod.Polyconic => new Polyconic(ellipsoid, origin),
            ProjectionMethod.PlateCarree => new PlateCarree(ellipsoid),
            _ => throw new InvalidOperationException($"{Method} has no formulas."),
        };
    }
}
