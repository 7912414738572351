using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.ReferenceSystems;

namespace Spartan.Service.Inputs;

/// <summary>Carries places and polygons from one reference system to another. Where either is unnamed, they are taken as one.</summary>
internal static class Reprojections
{
    // A straight edge bends in another system. Pieces of this share of its ring's width follow it to a few metres in 500 km.
    private const int PiecesAcrossRing = 64;

    /// <summary>Null if nothing needs to be done.</summary>
    public static Reprojection? Between(Crs? from, Crs? to, string path) =>
        from is null || to is null || from.Horizontal == to.Horizontal
            ? null
            : from.TransformTo(to)
                ?? throw new InvalidInputException(
                    path,
                    $"needs a transform from {from} to {to}, but {(from.CanBeTransformed ? to : from)} is not among the systems that can be "
                        + "transformed. Give everything in one system, as ogr2ogr -t_srs or gdalwarp can"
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

    /// <summary>A ring in another system, with enough corners for its edges to keep their course.</summary>
    public static double[] Carry(double[] ring, Crs? from, Crs? to, string path, Work work)
    {
        if (Between(from, to, path) is null || ring.Length == 0)
            return ring;
        PointSet corners = PointSets.Of(ring, path, work);
        double longest = PointSets.Diagonal(PointSets.Bounds(corners, work)) / PiecesAcrossRing;
        List<double> pieces = [ring[0], ring[1]];
        for (int i = 2; i < ring.Length; i += 2)
        {
            double count = Math.Max(
                1,
                Math.Ceiling(double.Hypot(ring[i] - ring[i - 2], ring[i + 1] - ring[i - 1]) / (longest + double.Epsilon))
            );
            // The list with its spare room, the carried ring, and the library's copy of that.
            work.Memory.Reserve(4 * 2 * sizeof(double) * count, "Transforming the polygons");
            for (int piece = 1; piece <= count; piece++)
                pieces.AddRange(double.Lerp(ring[i - 2], ring[i], piece / count), double.Lerp(ring[i - 1], ring[i + 1], piece / count));
        }

        Locations carried = Carry(PointSets.Of(pieces.ToArray(), path, work), from, to, path, work);
        // A ring that crosses the date line must not leap across the map there.
        carried = to!.IsGeographic ? AboutMeridian(carried, PointSets.At(carried, 0)[0]) : carried;
        double[] result = new double[pieces.Count];
        for (int i = 0; i < carried.Count; i++)
            carried.GetPoint(i, result.AsSpan(2 * i, 2));
        return result;
    }

    /// <summary>The same places on the globe, with their longitudes within half a turn of one.</summary>
    public static Locations AboutMeridian(Locations places, double longitude) =>
        places.Mapped(
            (given, turned) =>
            {
                given.CopyTo(turned);
                turned[0] -= 360 * Math.Round((given[0] - longitude) / 360);
            }
        );
}
