using System.Buffers.Binary;
using NetTopologySuite.Geometries;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Spartan.Service.Readers;

/// <summary>
/// The shapes of a .shp, laid out as in ESRI's Shapefile Technical Description (1998). They are found through the .shx, because an
/// editor leaves a shape's old record where it was. NetTopologySuite's reader does not do that, and allocates what a record claims.
/// </summary>
internal sealed class ShapeRecords(byte[] shapes, byte[] index, FileRequest request)
{
    private const int FileHeaderBytes = 100,
        FileTypeOffset = 32,
        RecordHeaderBytes = 8,
        IndexEntryBytes = 8;

    // A range is a minimum and a maximum. A box is one for x and one for y.
    private const int RangeBytes = 16,
        BoxBytes = 32,
        PointBytes = 16;

    // The last digit of a type is its kind. The first is 1 if it has z, and 2 if it has only measures, which are not read.
    private const int NullKind = 0,
        PointKind = 1,
        LineKind = 3,
        PolygonKind = 5,
        MultiPointKind = 8,
        MultiPatchType = 31;

    // Writers give an empty point the lowest float64, which the format takes for no value.
    private const double NoValueBelow = -1e38;

    private readonly ShapeMemory _memory = new(request.Work);

    public int Count { get; } = (index.Length - FileHeaderBytes) / IndexEntryBytes;

    public Shape? Read(int record)
    {
        ReadOnlySpan<byte> content = Content(record);
        int type = Integer(content, 0);
        if (type == NullKind)
            return null;
        if (type != Integer(shapes, FileTypeOffset))
            throw new InvalidDataException();
        if (type == MultiPatchType)
            throw request.Refuse("is a shapefile of multipatches: convert it with ogr2ogr -nlt MULTIPOLYGON out.gpkg FILE");
        (int kind, bool hasZ) = (type % 10, type / 10 == 1);
        content = content[sizeof(int)..];
        if (kind != PointKind)
            return ReadParts(content[BoxBytes..], kind, hasZ, record);
        Coordinate place = CoordinateAt(0, content, hasZ ? content.Slice(PointBytes, sizeof(double)) : []);
        return place is { IsValid: true, X: > NoValueBelow } ? new Point(place) : null;
    }

    private static int Integer(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadInt32LittleEndian(bytes[at..]);

    private static Coordinate CoordinateAt(int point, ReadOnlySpan<byte> places, ReadOnlySpan<byte> heights)
    {
        static double Real(ReadOnlySpan<byte> bytes, int at) => BinaryPrimitives.ReadDoubleLittleEndian(bytes[(at * sizeof(double))..]);
        (double x, double y) = (Real(places, 2 * point), Real(places, 2 * point + 1));
        return heights.IsEmpty ? new Coordinate(x, y) : new CoordinateZ(x, y, Real(heights, point));
    }

    private ReadOnlySpan<byte> Content(int record)
    {
        // Offsets and lengths count 16-bit words, and only they are big-endian.
        static int Bytes(ReadOnlySpan<byte> words) => checked(2 * BinaryPrimitives.ReadInt32BigEndian(words));
        ReadOnlySpan<byte> stored = shapes.AsSpan(Bytes(index.AsSpan(FileHeaderBytes + record * IndexEntryBytes)));
        return stored.Slice(RecordHeaderBytes, Bytes(stored[sizeof(int)..]));
    }

    private Shape? ReadParts(ReadOnlySpan<byte> content, int kind, bool hasZ, int record)
    {
        // Lines and polygons have the number of parts, the number of points, and each part's first point. Multipoints have only the second.
        bool hasParts = kind != MultiPointKind;
        (int partCount, int pointCount) = hasParts ? (Integer(content, 0), Integer(content, sizeof(int))) : (1, Integer(content, 0));
        if (pointCount == 0)
            return null;
        ReadOnlySpan<byte> starts = hasParts ? content.Slice(2 * sizeof(int), checked(partCount * sizeof(int))) : new byte[sizeof(int)];
        content = content[(sizeof(int) + (hasParts ? sizeof(int) + starts.Length : 0))..];
        ReadOnlySpan<byte> places = content[..checked(pointCount * PointBytes)],
            heights = hasZ ? content.Slice(places.Length + RangeBytes, pointCount * sizeof(double)) : [];
        _memory.Reserve(record, hasParts ? partCount : pointCount, pointCount);

        var parts = new Coordinate[partCount][];
        for (int part = 0, first = 0; part < partCount; first += parts[part++].Length)
        {
            int end = part + 1 < partCount ? Integer(starts, (part + 1) * sizeof(int)) : pointCount;
            parts[part] =
                Integer(starts, part * sizeof(int)) == first && end <= pointCount
                    ? new Coordinate[end - first]
                    : throw new InvalidDataException();
            for (int point = first; point < end; point++)
            {
                request.Poll();
                parts[part][point - first] = CoordinateAt(point, places, heights) is { IsValid: true } place
                    ? place
                    : throw new InvalidDataException();
            }
        }

        return kind switch
        {
            MultiPointKind => new MultiPoint([.. parts[0].Select(place => new Point(place))]),
            LineKind => parts is [var line] ? new LineString(line) : new MultiLineString([.. parts.Select(part => new LineString(part))]),
            PolygonKind => ShapeRings.Assemble(parts, request.Work.Cancellation),
            _ => throw new InvalidDataException(),
        };
    }
}
