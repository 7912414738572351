using System.Buffers.Binary;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Spartan.Service.Readers;

/// <summary>
/// A GeoPackage's shapes: each a short header and then well-known binary. <see cref="WKBReader"/> allocates what counts claim and
/// recurses as deep as collections nest, so each shape is walked and measured before it is handed over.
/// </summary>
internal sealed class GeoPackageShapes(FileRequest request)
{
    private const int HeaderBytes = 8,
        FlagsOffset = 3,
        EmptyFlag = 1 << 4,
        MaxDepth = 8;

    // ISO adds 1000 to a type for z, 2000 for measures, and 3000 for both.
    private const int TypesPerLayout = 1000;

    private readonly ShapeMemory _memory = new(request.Work);
    private readonly WKBReader _reader = new() { IsStrict = false };
    private long _parts,
        _coordinates;

    // By the header's code for its envelope, and by the thousands of a type.
    private static ReadOnlySpan<byte> EnvelopeBytes => [0, 32, 48, 48, 64];

    private static ReadOnlySpan<byte> CoordinateBytes => [16, 24, 24, 32];

    public Shape? Read(object cell, int feature)
    {
        if (cell is DBNull)
            return null;
        if (cell is not byte[] blob || blob is not [(byte)'G', (byte)'P', ..])
            throw new InvalidDataException();
        if ((blob[FlagsOffset] & EmptyFlag) != 0)
            return null;
        ReadOnlyMemory<byte> binary = blob.AsMemory(HeaderBytes + EnvelopeBytes[blob[FlagsOffset] >> 1 & 0b111]);
        ReadOnlySpan<byte> rest = binary.Span;
        (_parts, _coordinates) = (0, 0);
        Walk(ref rest, depth: 0, expected: null);
        _memory.Reserve(feature, _parts, _coordinates);
        Shape shape = _reader.Read(new UploadStream(binary, request.Work.Cancellation));
        if (!Array.TrueForAll(shape.Coordinates, place => place.IsValid))
            throw new InvalidDataException();
        return shape.IsEmpty ? null : shape;
    }

    private static int TakeCount(ref ReadOnlySpan<byte> rest, bool isBigEndian)
    {
        uint count = isBigEndian ? BinaryPrimitives.ReadUInt32BigEndian(rest) : BinaryPrimitives.ReadUInt32LittleEndian(rest);
        rest = rest[sizeof(uint)..];
        return checked((int)count);
    }

    private void Walk(ref ReadOnlySpan<byte> rest, int depth, OgcGeometryType? expected)
    {
        bool isBigEndian = rest[0] <= 1 ? rest[0] == 0 : throw new InvalidDataException();
        rest = rest[1..];
        (int layout, int code) = Math.DivRem(TakeCount(ref rest, isBigEndian), TypesPerLayout);
        (var type, int size) = ((OgcGeometryType)code, CoordinateBytes[layout]);
        if (depth > MaxDepth || type != (expected ?? type))
            throw new InvalidDataException();
        switch (type)
        {
            case OgcGeometryType.Point:
                Skip(ref rest, 1, size);
                break;
            case OgcGeometryType.LineString:
                Skip(ref rest, TakeCount(ref rest, isBigEndian), size);
                break;
            case OgcGeometryType.Polygon:
                _parts++;
                for (int rings = TakeCount(ref rest, isBigEndian); rings > 0; rings--)
                    Skip(ref rest, TakeCount(ref rest, isBigEndian), size);
                break;
            case >= OgcGeometryType.MultiPoint and <= OgcGeometryType.GeometryCollection:
                _parts++;
                // The three kinds of multiple follow their members' kinds in the same order.
                OgcGeometryType? member =
                    type == OgcGeometryType.GeometryCollection ? null : OgcGeometryType.Point + (type - OgcGeometryType.MultiPoint);
                for (int members = TakeCount(ref rest, isBigEndian); members > 0; members--)
                    Walk(ref rest, depth + 1, member);
                break;
            default:
                throw request.Refuse(
                    "is a GeoPackage with curves or surfaces: convert it with ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg FILE"
                );
        }
    }

    private void Skip(ref ReadOnlySpan<byte> rest, int coordinates, int size)
    {
        request.Poll();
        rest = rest[checked(coordinates * size)..];
        (_parts, _coordinates) = (_parts + 1, _coordinates + coordinates);
    }
}
