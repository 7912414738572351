using System.Buffers.Binary;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>
/// A grid as classic NetCDF, by the CF conventions: a variable for each layer, or one for all the realisations. The coordinates
/// come first and the values last, so it streams, and an ensemble can pass the size that any other variable is held to.
/// </summary>
internal sealed class NetCdfFormat() : BinaryFormat("netcdf", "application/x-netcdf")
{
    private const long MaxCells = NetCdfHeader.MaxVariableBytes / sizeof(double);

    private const string GridMapping = "crs";

    protected override bool IsBigEndian => true;

    public override void RequireHolds(Places places, int arrays)
    {
        RequireGrid(places);
        if (places.Locations.Count > MaxCells)
            throw new InvalidInputException("format", $"netcdf holds a grid of at most {MaxCells:N0} cells; use npy, or split the grid");
    }

    protected override Frame FrameOf(Answer answer, int valueBytes)
    {
        ArrayStack arrays = answer.Arrays!;
        Grid grid = arrays.Grid!;
        List<Generated> leading = [.. Enumerable.Range(0, grid.Dimension).Reverse().Select(axis => Axis(grid, axis, arrays.Crs))];
        if (arrays is { IsStacked: true, Names: [] })
            leading.Insert(0, Realizations(arrays));
        (string, int)[] dimensions = [.. leading.SelectMany(coordinate => coordinate.Variable.Dimensions)];

        (NetCdfType type, object missing) =
            valueBytes == sizeof(float) ? (NetCdfType.Float32, (object)float.NaN) : (NetCdfType.Float64, double.NaN);
        List<(string, object)> shared = [("_FillValue", missing)];
        if (arrays.Crs is { } crs)
        {
            leading.Add(new(new(GridMapping, NetCdfType.Int32, [], CfAttributes.OfSystem(crs, grid)), _ => 0));
            shared.Add(("grid_mapping", GridMapping));
        }

        IEnumerable<NetCdfVariable> layers = arrays
            .Names.DefaultIfEmpty(ArrayNames.Value)
            .Select(name => new NetCdfVariable(name, type, dimensions, [("long_name", name), .. shared]));
        byte[] header = NetCdfHeader.Of(CfAttributes.OfAnswer(answer), [.. leading.Select(generated => generated.Variable), .. layers]);
        return new Frame([
            Frame.Part.Of(header),
            .. leading.Select(generated => new Frame.Part(generated.Variable.Bytes, generated.Write)),
        ]);
    }

    private static Generated Axis(Grid grid, int axis, Crs? crs)
    {
        string name = ArrayStack.AxisNames(grid.Dimension)[axis];
        return new(new(name, NetCdfType.Float64, [(name, grid.Cells(axis))], CfAttributes.OfAxis(name, crs)), cell =>
            grid.Centre(axis, cell)
        );
    }

    // The format has no wider integers, but float64 holds the number of any realisation exactly.
    private static Generated Realizations(ArrayStack arrays) =>
        new(
            new(
                ArrayNames.Realization,
                arrays.FirstRealization + arrays.Count - 1 <= int.MaxValue ? NetCdfType.Int32 : NetCdfType.Float64,
                [(ArrayNames.Realization, arrays.Count)],
                [("standard_name", "realization"), ("units", "1")]
            ),
            index => arrays.FirstRealization + index
        );

    /// <summary>A variable whose values are worked out as they are sent, since one axis can be as long as the whole grid.</summary>
    private sealed record Generated(NetCdfVariable Variable, Func<int, double> ValueAt)
    {
        public void Write(ResponseBody output)
        {
            for (int next = 0, count = (int)Variable.Count, size = Variable.ValueBytes; next < count; )
            {
                Span<byte> room = output.GetSpan(size);
                int written = 0;
                for (; next < count && written + size <= room.Length; next++, written += size)
                {
                    if (Variable.Type == NetCdfType.Int32)
                        BinaryPrimitives.WriteInt32BigEndian(room[written..], (int)ValueAt(next));
                    else
                        BinaryPrimitives.WriteDoubleBigEndian(room[written..], ValueAt(next));
                }

                output.Advance(written);
            }
        }
    }
}
