using Spartan.Geometry;

namespace Spartan.Systems;

/// <summary>One of the boxes that halving the unit cube gives.</summary>
/// <param name="Start">Where its run of points starts.</param>
/// <param name="Count">How many points it holds.</param>
/// <param name="Level">How often the cube was halved.</param>
/// <param name="Cell">Its place among that level's boxes.</param>
/// <param name="Parent">The number of the box that holds it, or −1.</param>
internal readonly record struct Box(int Start, int Count, int Level, (int X, int Y, int Z) Cell, int Parent)
{
    public int CellAlong(int axis) =>
        axis == 0 ? Cell.X
        : axis == 1 ? Cell.Y
        : Cell.Z;

    /// <summary>The greatest distance between a place in this box and one in another, in sides of the whole cube.</summary>
    public double FarthestFrom(Box other, int dimension)
    {
        (double side, double otherSide, double squares) = (1.0 / (1 << Level), 1.0 / (1 << other.Level), 0);
        for (int axis = 0; axis < dimension; axis++)
        {
            double offset = CellAlong(axis) * side - other.CellAlong(axis) * otherSide,
                span = Math.Max(offset + side, otherSide - offset);
            squares += span * span;
        }

        return Math.Sqrt(squares);
    }
}

/// <summary>The boxes that hold points. A box is split only when that is asked for, so the tree is as deep as the work needs there.</summary>
internal sealed class BoxTree(MortonOrder points)
{
    private readonly List<Box> _boxes = [new(0, points.Order.Length, Level: 0, default, Parent: -1)];
    private readonly List<(int First, int Count)> _children = [default];

    public MortonOrder Points => points;

    public int Count => _boxes.Count;

    public IEnumerable<int> Leaves => Enumerable.Range(0, Count).Where(box => _children[box].Count == 0);

    public Box this[int number] => _boxes[number];

    /// <summary>The numbers of a box's children, which are made if it has none yet.</summary>
    public (int First, int Count) Split(int number)
    {
        if (_children[number].Count > 0)
            return _children[number];
        (Box box, int first) = (_boxes[number], Count);
        for (int start = box.Start, end = box.Start + box.Count; start < end; )
        {
            (int part, int next) = points.PartAt(start, end, box.Level);
            (int, int, int) cell = (2 * box.Cell.X + (part & 1), 2 * box.Cell.Y + (part >> 1 & 1), 2 * box.Cell.Z + (part >> 2));
            _boxes.Add(new Box(start, next - start, box.Level + 1, cell, number));
            _children.Add(default);
            start = next;
        }

        return _children[number] = (first, Count - first);
    }
}
