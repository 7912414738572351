using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.ReferenceSystems;

namespace Spartan.Service.Inputs;

/// <summary>Carries places from one reference system to another. Where either is unnamed, they are taken as one.</summary>
internal static class Reprojections
{
    /// <summary>Null if nothing needs to be done.</summary>
    public static Reprojection? Between(Crs? from, Crs? to, string path) =>
        from is null || to is null || from.Horizontal == to.Horizontal
            ? null
            : from.TransformTo(to)
                ?? throw new InvalidInputException(
                    path,
                    $"needs a transform from {from} to {to}, but "
                        + (
                            from.CanBeTransformed && to.CanBeTransformed
                                ? "there is no reliable one between them"
                                : $"{(from.CanBeTransformed ? to : from)} is not among the systems that can be transformed"
                        )
                        + ". Give everything in one system, as ogr2ogr -t_srs or gdalwarp can"
                );

    public static Locations Carry(Locations places, Crs? from, Crs? to, string path, Work work)
    {
        if (from == Crs.WebMercator && to == Crs.LonLat)
            return Globe.FromWebMercator(places);
        if (Between(from, to, path) is not { } reprojection)
            return places;
        if (places.Dimension < 2)
            throw new InvalidInputException(path, $"needs a transform from {from} to {to}, which takes two coordinates");
        return places.Mapped(
            (given, carried) =>
            {
                work.Cancellation.ThrowIfCancellationRequested();
                given.CopyTo(carried);
                (carried[0], carried[1]) = reprojection.Apply(given[0], given[1]);
                if (!double.IsFinite(carried[0] + carried[1]))
                {
                    throw new InvalidInputException(
                        path,
                        $"has ({given[0]}, {given[1]}) in {from}, which is nowhere in {to}. Check the system, and that x comes first"
                    );
                }
            }
        );
    }

    /// <summary>Carries the first two coordinates, which are NaN for a place that is nowhere in the other system.</summary>
    public static Locations CarryOrLose(Locations places, Reprojection? reprojection) =>
        reprojection is null
            ? places
            : places.Mapped((given, carried) => (carried[0], carried[1]) = reprojection.Apply(given[0], given[1]));

    /// <summary>
    /// The box of some points in another system, with any longitudes within half a turn of a meridian. Points that are nowhere in that
    /// system, as much of a world map is in a national grid, are passed over. With none left, each minimum is above its maximum.
    /// </summary>
    public static (double Minimum, double Maximum)[] BoundsIn(
        Crs? to,
        IEnumerable<double[]> points,
        Crs? from,
        string path,
        double meridian,
        Work work
    )
    {
        Reprojection? reprojection = Between(from, to, path);
        bool isGeographic = to?.IsGeographic == true;
        double west = double.PositiveInfinity,
            south = double.PositiveInfinity,
            east = double.NegativeInfinity,
            north = double.NegativeInfinity;
        foreach (double[] point in points)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            (double x, double y) = reprojection?.Apply(point[0], point[1]) ?? (point[0], point[1]);
            x = isGeographic ? Near(meridian, x) : x;
            if (double.IsFinite(x + y))
                (west, south, east, north) = (Math.Min(west, x), Math.Min(south, y), Math.Max(east, x), Math.Max(north, y));
        }

        return [(west, east), (south, north)];
    }

    /// <summary>The same places on the globe, with their longitudes within half a turn of a meridian.</summary>
    public static Locations AboutMeridian(Locations places, double meridian) =>
        places.Mapped(
            (given, turned) =>
            {
                given.CopyTo(turned);
                turned[0] = Near(meridian, given[0]);
            }
        );

    private static double Near(double meridian, double longitude) => longitude - 360 * Math.Round((longitude - meridian) / 360);
}
