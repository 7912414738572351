namespace Spartan.Geometry;

/// <summary>Finds the points that share a location exactly.</summary>
internal static class Repeats
{
    /// <summary>Up to 24 bytes in a hash table, and three integers.</summary>
    public const int BytesPerPoint = 36;

    /// <summary>The first point at each location, and for every point the number of its location. Some may be kept apart.</summary>
    public static (int[] First, int[] Location) Find(PointSet points, CancellationToken cancellation, Func<int, bool>? standsAlone = null)
    {
        var numbers = new Dictionary<int, int>(points.Count, new SamePlace(points));
        var first = new List<int>(points.Count);
        int[] location = new int[points.Count];
        for (int i = 0; i < points.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (standsAlone?.Invoke(i) == true || numbers.TryAdd(i, first.Count))
            {
                location[i] = first.Count;
                first.Add(i);
            }
            else
            {
                location[i] = numbers[i];
            }
        }

        return ([.. first], location);
    }

    private sealed class SamePlace(PointSet points) : IEqualityComparer<int>
    {
        public bool Equals(int x, int y)
        {
            for (int axis = 0; axis < points.Dimension; axis++)
            {
                if (points.Axis(axis)[x] != points.Axis(axis)[y])
                    return false;
            }

            return true;
        }

        public int GetHashCode(int obj)
        {
            var hash = default(HashCode);
            for (int axis = 0; axis < points.Dimension; axis++)
                hash.Add(points.Axis(axis)[obj]);
            return hash.ToHashCode();
        }
    }
}
