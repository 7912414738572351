namespace Spartan.Service.Readers;

/// <summary>The pixels of one image in a TIFF. They are stored in blocks, which are tiles, or strips as wide as the image.</summary>
internal sealed class TiffImage
{
    private const int SeparatePlanes = 2,
        YCbCr = 6,
        LowBitFirst = 2;

    private readonly TiffDirectory _tags;
    private readonly FileRequest _request;
    private readonly TiffDecoder _decode;
    private readonly TiffSamples _samples;
    private readonly TiffRow _row;
    private readonly TiffTag _offsets,
        _byteCounts;
    private readonly int _blockHeight,
        _across,
        _down;
    private byte[]? _block;
    private double[]? _values;

    public TiffImage(TiffDirectory tags, FileRequest request)
    {
        static int Positive(long size) => size > 0 ? checked((int)size) : throw new InvalidDataException();

        (_tags, _request) = (tags, request);
        (Width, Height) = (Positive(tags.Integer(TiffTag.Width)), Positive(tags.Integer(TiffTag.Height)));
        request.Limits.RequireRasterCells((double)Width * Height);
        Bands = checked((ushort)Positive(tags.IntegerOr(TiffTag.SamplesPerPixel, 1)));
        (_decode, bool takesPredictor) = TiffCompression.Of(tags, request);
        _samples = new TiffSamples(tags, request);

        bool isTiled = tags.Count(TiffTag.TileWidth) > 0;
        (_offsets, _byteCounts) = isTiled ? (TiffTag.TileOffsets, TiffTag.TileByteCounts) : (TiffTag.StripOffsets, TiffTag.StripByteCounts);
        _blockHeight = Positive(
            isTiled ? tags.Integer(TiffTag.TileHeight) : Math.Min(Height, tags.IntegerOr(TiffTag.RowsPerStrip, Height))
        );
        _row = new TiffRow(
            isTiled ? Positive(tags.Integer(TiffTag.TileWidth)) : Width,
            tags.IntegerOr(TiffTag.PlanarConfiguration, 1) == SeparatePlanes ? 1 : Bands,
            _samples.Bits,
            takesPredictor ? tags.IntegerOr(TiffTag.Predictor, TiffRow.NoPredictor) : TiffRow.NoPredictor,
            tags.IsBigEndian
        );
        if (!_row.IsValid || tags.IntegerOr(TiffTag.Photometric, 1) == YCbCr || tags.IntegerOr(TiffTag.FillOrder, 1) == LowBitFirst)
            throw request.Refuse("is a TIFF whose pixels are stored in an unusual way: convert it with gdal_translate FILE out.tif");

        (_across, _down) = ((Width - 1) / _row.Pixels + 1, (Height - 1) / _blockHeight + 1);
        // Tiles are stored whole where they overhang the image.
        double planes = Bands / _row.Stride,
            storedRows = isTiled ? (double)_down * _blockHeight : Height;
        request.Limits.RequireUnpackedBytes(
            planes * _across * storedRows * _row.Bytes,
            "the raster",
            "Crop it, coarsen it or pick one band, with gdal_translate."
        );
        if (tags.Count(_offsets) != planes * _across * _down)
            throw new InvalidDataException();
    }

    /// <summary>Takes a run of values from one row. Rows count from the first that is stored.</summary>
    public delegate void RunReader(int row, int firstColumn, ReadOnlySpan<double> values);

    public int Width { get; }

    public int Height { get; }

    public int Bands { get; }

    /// <summary>The nodata code does not apply to a band of opacities, where 255 is opaque even if it is also the code.</summary>
    public void ReadBand(int band, bool isOpacity, RunReader take)
    {
        TiffSamples samples = isOpacity ? _samples.WithoutNoData() : _samples;
        int rowBytes = (int)_row.Bytes;
        _block ??= _request.Work.Allocate<byte>(rowBytes * _blockHeight, "Unpacking the raster");
        _values ??= _request.Work.Allocate<double>(Math.Min(Width, _row.Pixels), "Unpacking the raster");
        (int plane, int sample) = Math.DivRem(band, _row.Stride);
        for (int block = 0; block < _across * _down; block++)
        {
            (int top, int left) = (block / _across * _blockHeight, block % _across * _row.Pixels);
            int rows = Math.Min(_blockHeight, Height - top);
            Span<double> values = _values.AsSpan(0, Math.Min(_row.Pixels, Width - left));
            bool isStored = TryUnpack(plane * _across * _down + block, rows * rowBytes);
            // GDAL leaves out a block that is all the code for no value, or all zeros if there is no such code.
            if (!isStored)
                values.Fill(samples.HasNoData ? double.NaN : 0);
            for (int row = 0; row < rows; row++)
            {
                _request.Poll();
                if (isStored)
                    _row.Read(_block.AsSpan(row * rowBytes, rowBytes), sample, samples, values, _request.Work.Cancellation);
                take(top + row, left, values);
            }
        }
    }

    private bool TryUnpack(int block, int neededBytes)
    {
        (int offset, int length) = checked(((int)_tags.Integer(_offsets, block), (int)_tags.Integer(_byteCounts, block)));
        if ((offset, length) == (0, 0))
            return false;
        return _decode(_tags.File.Slice(offset, length), _block, _request) >= neededBytes ? true : throw new InvalidDataException();
    }
}
