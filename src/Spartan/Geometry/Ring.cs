namespace Spartan.Geometry;

/// <summary>A closed line, as x, y, x, y and so on. The last corner is joined to the first.</summary>
internal readonly struct Ring(double[] coordinates)
{
    public int Count => coordinates.Length / 2;

    public (double X, double Y) this[int corner] => (coordinates[2 * corner], coordinates[2 * corner + 1]);

    /// <summary>A copy that runs clockwise if it is a hole, and otherwise anticlockwise.</summary>
    public static Ring Oriented(double[] given, bool isHole)
    {
        double[] copy = [.. given];
        if (Moments([new Ring(given)], given[0], given[1]).Area < 0 == isHole)
            return new Ring(copy);
        for (int i = 0; i < given.Length; i += 2)
            (copy[i], copy[i + 1]) = (given[^(i + 2)], given[^(i + 1)]);
        return new Ring(copy);
    }

    /// <summary>The corner that the edge from this one leads to.</summary>
    public (double X, double Y) After(int corner) => this[corner + 1 < Count ? corner + 1 : 0];

    public (double Minimum, double Maximum) Bounds(int axis)
    {
        (double minimum, double maximum) = (coordinates[axis], coordinates[axis]);
        for (int i = axis; i < coordinates.Length; i += 2)
            (minimum, maximum) = (Math.Min(minimum, coordinates[i]), Math.Max(maximum, coordinates[i]));
        return (minimum, maximum);
    }

    public double Length()
    {
        double sum = 0;
        for (int i = 0; i < Count; i++)
            sum += double.Hypot(After(i).X - this[i].X, After(i).Y - this[i].Y);
        return sum;
    }

    /// <summary>The signed area of some rings, and its first moments about an origin. One that is near keeps their digits.</summary>
    public static (double Area, double X, double Y) Moments(ReadOnlySpan<Ring> rings, double originX, double originY)
    {
        (double area, double x, double y) = (0, 0, 0);
        foreach (Ring ring in rings)
        {
            for (int i = 0; i < ring.Count; i++)
            {
                (double x1, double y1) = (ring[i].X - originX, ring[i].Y - originY);
                (double x2, double y2) = (ring.After(i).X - originX, ring.After(i).Y - originY);
                double triangle = (x1 * y2 - x2 * y1) / 2;
                (area, x, y) = (area + triangle, x + triangle * (x1 + x2) / 3, y + triangle * (y1 + y2) / 3);
            }
        }

        return (area, x, y);
    }

    /// <summary>
    /// The part on one side of a line across an axis (Sutherland and Hodgman 1974). Pieces of a concave ring stay joined by edges
    /// along the line, which enclose nothing.
    /// </summary>
    public Ring Clip(int axis, double at, bool keepsBelow)
    {
        List<double> kept = new(coordinates.Length + 4);
        bool IsKept(double coordinate) => keepsBelow ? coordinate <= at : coordinate >= at;
        for (int from = 0; from < coordinates.Length; from += 2)
        {
            int to = from + 2 < coordinates.Length ? from + 2 : 0;
            (double start, double end) = (coordinates[from + axis], coordinates[to + axis]);
            if (IsKept(start))
                kept.AddRange(coordinates.AsSpan(from, 2));
            if (IsKept(start) == IsKept(end))
                continue;
            double along = double.Lerp(coordinates[from + 1 - axis], coordinates[to + 1 - axis], (at - start) / (end - start));
            kept.AddRange(axis == 0 ? [at, along] : [along, at]);
        }

        return new Ring([.. kept]);
    }
}
