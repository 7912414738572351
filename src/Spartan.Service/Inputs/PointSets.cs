using System.Buffers;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>Makes the library's point sets within a request's guards. A refused coordinate is reported under the given path.</summary>
internal static class PointSets
{
    /// <summary>Reads a list of coordinates. A plain list is one point, or any number of them where the source cannot nest.</summary>
    public static PointSet Read(Argument given, int dimension, Request request) =>
        Of(NumberArray.ReadVectors(given, request.Work), given.Path, dimension, request);

    public static PointSet Of(NumberArray numbers, string path, int dimension, Request request)
    {
        bool fits = numbers.Width is { } width
            ? width == dimension || (width == 1 && numbers.Length == dimension)
            : numbers.Length % dimension == 0 && (dimension == 1 || numbers.Length <= dimension || !numbers.CanNest);
        if (!fits)
        {
            throw new InvalidInputException(
                path,
                $"must be a list of lists of {dimension} coordinates, as the model's dimension is {dimension}"
            );
        }

        request.Limits.RequireValues(numbers.Length / dimension, path);
        return Copy(numbers.Values, dimension, path, request.Work);
    }

    /// <summary>The points whose coordinates are these columns.</summary>
    public static PointSet Of(ColumnValues[] axes, string path, Work work) =>
        Build(
            axes[0].Cells.Length,
            axes.Length,
            (row, point) =>
            {
                for (int axis = 0; axis < axes.Length; axis++)
                    point[axis] = axes[axis].Cells[row];
            },
            path,
            work
        );

    /// <summary>Works out, once, places that may be a projection of others.</summary>
    public static PointSet Of(Locations places, string path, Work work) =>
        places as PointSet ?? Build(places.Count, places.Dimension, places.GetPoint, path, work);

    /// <summary>One coordinate of each place.</summary>
    public static IEnumerable<double> Axis(Locations places, int axis)
    {
        double[] point = new double[places.Dimension];
        for (int i = 0; i < places.Count; i++)
        {
            places.GetPoint(i, point);
            yield return point[axis];
        }
    }

    public static double[] At(Locations places, int index)
    {
        double[] point = new double[places.Dimension];
        places.GetPoint(index, point);
        return point;
    }

    /// <summary>
    /// Every index below a count, or so many that are spread over it, perhaps with repeats. They step by the golden ratio, since an even
    /// stride through a grid could pick whole columns of it.
    /// </summary>
    public static IEnumerable<int> SampleIndices(int count, int size) =>
        count <= size
            ? Enumerable.Range(0, count)
            : Enumerable.Range(0, size).Select(step => (int)(step * (Math.Sqrt(5) - 1) / 2 % 1 * count));

    public static IEnumerable<double[]> Sample(Locations places, int size) =>
        SampleIndices(places.Count, size).Select(index => At(places, index));

    public static (double Minimum, double Maximum)[] Bounds(Locations places, Work work)
    {
        (double Minimum, double Maximum)[] box =
        [
            .. Enumerable.Repeat((double.PositiveInfinity, double.NegativeInfinity), places.Dimension),
        ];
        Span<double> point = stackalloc double[places.Dimension];
        for (int i = 0; i < places.Count; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            places.GetPoint(i, point);
            for (int axis = 0; axis < box.Length; axis++)
                box[axis] = (Math.Min(box[axis].Minimum, point[axis]), Math.Max(box[axis].Maximum, point[axis]));
        }

        return box;
    }

    public static double Diagonal((double Minimum, double Maximum)[] box) =>
        Math.Sqrt(box.Sum(side => Math.Pow(side.Maximum - side.Minimum, 2)));

    public static PointSet Build(int count, int dimension, Action<int, Span<double>> writePoint, string path, Work work)
    {
        using IMemoryOwner<double> buffer = work.Memory.Rent(count * dimension, $"Reading {path}");
        Span<double> coordinates = buffer.Memory.Span;
        for (int i = 0; i < count; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            writePoint(i, coordinates.Slice(i * dimension, dimension));
        }

        return Copy(buffer.Memory, dimension, path, work);
    }

    public static PointSet Copy(Memory<double> coordinates, int dimension, string path, Work work)
    {
        work.Memory.Reserve(8.0 * coordinates.Length, $"Reading {path}");
        return InvalidInputException.Translate(_ => path, () => new PointSet(coordinates.Span, dimension));
    }
}
