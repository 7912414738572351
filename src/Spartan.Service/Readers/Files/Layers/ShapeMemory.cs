using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>
/// Reserves a layer's shapes before they are built. Lines and polygons may all be kept, so each is reserved, but only the first time
/// that the layer is read. A lone point is turned into numbers at once, and takes nothing.
/// </summary>
internal sealed class ShapeMemory(Work work)
{
    // NetTopologySuite has an object for each coordinate, and a geometry, a sequence, an array and an envelope for each part.
    private const int BytesPerCoordinate = 64,
        BytesPerPart = 384;

    private int _reservedFeatures;

    public void Reserve(int feature, long parts, long coordinates)
    {
        if (feature < _reservedFeatures || (parts <= 1 && coordinates <= 1))
            return;
        work.Memory.Reserve((double)parts * BytesPerPart + (double)coordinates * BytesPerCoordinate, "Reading the shapes");
        _reservedFeatures = feature + 1;
    }
}
