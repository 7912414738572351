using Spartan.Geometry;
using Spartan.Service.Binding;

namespace Spartan.Service.Inputs;

/// <summary>
/// The coordinates that the model works in: the data's own, or for longitude and latitude, metres in a plane or on chords.
/// </summary>
/// <param name="Sites">The data's sites there.</param>
/// <param name="Of">Takes any places there from the data's system.</param>
internal sealed record ModelSpace(PointSet Sites, Func<Locations, Locations> Of)
{
    // Over this many metres, the local plane stretches lengths by more than a percent.
    private const double WidestPlane = 4e6;

    // An azimuth is seldom known better than this many degrees.
    private const double HarmlessTurn = 3;

    public static ModelSpace For(PointSet sites, Crs? crs, int dimension, bool mayChooseChords, string path, Request request)
    {
        if (crs is { IsGeographic: true } && crs != Crs.LonLat)
            request.Warnings.Add($"{crs} is carried untouched, so lengths are in degrees. Give dataCrs EPSG:4326 to work in metres.");
        if (crs != Crs.LonLat)
            return new ModelSpace(sites, places => places);

        ModelSpace Through(Func<Locations, Locations> map) =>
            new(PointSets.Of(InvalidInputException.Translate(_ => path, () => map(sites)), path, request.Work), map);
        if (dimension == 3)
            return Through(Globe.ToChords);

        ModelSpace plane = Through(InvalidInputException.Translate(_ => path, () => Globe.LocalPlaneOf(sites)));
        bool isWide = PointSets.Diagonal(PointSets.Bounds(plane.Sites, request.Work)) > WidestPlane;
        if (isWide && mayChooseChords)
        {
            request.Warnings.Add(
                "The data span over 4,000 km from corner to corner, so the model has dimension 3 and works on chords. "
                    + "Give dimension 2 for a plane."
            );
            return Through(Globe.ToChords);
        }

        (double turn, double stretch) = Globe.DistortionOfLocalPlane(sites);
        if (isWide || turn > HarmlessTurn)
        {
            request.Warnings.Add(
                $"{(isWide ? "The data span over 4,000 km from corner to corner. " : "")}"
                    + $"In the plane that the model works in, north turns by up to {turn:F0} degrees "
                    + $"over the data, and lengths stretch by up to {100 * stretch:F2}%. An azimuth holds at their centre. "
                    + "A model of dimension 3 works on chords instead."
            );
        }

        return plane;
    }
}
