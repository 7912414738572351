using System.Security;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>
/// A grid as VTK's XML image data (.vti), with an array for each layer or realisation. The image's points are the cells' centres,
/// since ParaView contours and warps point data as they are. The values are appended raw, each array after its length in bytes.
/// </summary>
internal sealed class VtkFormat() : BinaryFormat("vtk", "application/x-vtk")
{
    // Every array is listed before the first value, and this keeps that list to a few megabytes.
    private const int MaxArrays = 65_535;

    // An image always has three axes. One that the grid lacks has a single point, at 0.
    private const int ImageAxes = 3;

    private static readonly byte[] StartOfData = [(byte)'_'];

    public override void RequireHolds(Places places, int arrays)
    {
        RequireGrid(places);
        if (arrays > MaxArrays)
            throw new InvalidInputException("format", $"vtk holds at most {MaxArrays:N0} arrays; use netcdf or npy, or split the ensemble");
    }

    protected override Frame FrameOf(Answer answer, int valueBytes)
    {
        ArrayStack arrays = answer.Arrays!;
        Grid grid = arrays.Grid!;
        long arrayBytes = (long)valueBytes * arrays.Length;
        string NameAt(int index) => SecurityElement.Escape(arrays.NameAt(index));
        static string EachAxis<T>(Func<int, T> valueOf) => string.Join(' ', Enumerable.Range(0, ImageAxes).Select(valueOf));

        string extent = EachAxis(axis => $"0 {grid.Cells(axis) - 1}");
        IEnumerable<string> listing =
            from index in Enumerable.Range(0, arrays.Count)
            let offset = index * (sizeof(long) + arrayBytes)
            select $"""<DataArray type="Float{8 * valueBytes}" Name="{NameAt(index)}" format="appended" offset="{offset}"/>""";
        string beforeListing = $"""
            <?xml version="1.0"?>
            <VTKFile type="ImageData" version="1.0" byte_order="LittleEndian" header_type="UInt64">
            <ImageData WholeExtent="{extent}" Origin="{EachAxis(axis => grid.Centre(axis, 0))}" Spacing="{EachAxis(grid.Step)}">
            <Piece Extent="{extent}">
            <PointData Scalars="{NameAt(0)}">
            """;
        const string AfterListing = """
            </PointData>
            </Piece>
            </ImageData>
            <AppendedData encoding="raw">
            """;
        return new Frame(Frame.Part.OfLines(listing.Prepend(beforeListing).Append(AfterListing)), Frame.Part.Of(StartOfData))
        {
            BeforeEachArray = BitConverter.GetBytes(arrayBytes),
            Closing = "\n</AppendedData>\n</VTKFile>\n"u8.ToArray(),
        };
    }
}
