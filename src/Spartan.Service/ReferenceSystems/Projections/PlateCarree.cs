namespace Spartan.Service.ReferenceSystems;

/// <summary>Longitude and latitude as arcs of the equator. EPSG's northing is the meridian's arc, but PROJ 9.1's is this.</summary>
internal sealed class PlateCarree(Ellipsoid ellipsoid) : Projection
{
    public override (double X, double Y) Forward(double longitude, double latitude) =>
        (ellipsoid.SemiMajorAxis * longitude, ellipsoid.SemiMajorAxis * latitude);

    public override (double Longitude, double Latitude) Inverse(double x, double y) =>
        (x / ellipsoid.SemiMajorAxis, y / ellipsoid.SemiMajorAxis);
}
