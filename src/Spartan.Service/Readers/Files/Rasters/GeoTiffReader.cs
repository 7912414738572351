namespace Spartan.Service.Readers;

/// <summary>
/// The first image of a GeoTIFF. A cell has no value where it holds the nodata code, or where the mask or an alpha band is 0.
/// LibTiff.NET is not used: it cannot read ZSTD, sparse files or 64-bit differences, and it allocates whatever a damaged header claims.
/// </summary>
internal sealed class GeoTiffReader
{
    private const string Format = "TIFF";

    // The kinds of image, of which overviews and their masks are others.
    private const int FullImage = 0,
        Page = 2,
        Mask = 4;

    private const int PremultipliedAlpha = 1,
        PlainAlpha = 2;

    private readonly FileRequest _request;
    private readonly List<TiffDirectory> _directories;
    private readonly TiffImage _image;
    private readonly GeoKeys _keys;
    private readonly TiffPlacement _placement;
    private readonly GdalBand[] _bands;
    private readonly TiffImage? _mask;
    private readonly int? _alpha;

    private GeoTiffReader(ReadOnlyMemory<byte> file, FileRequest request)
    {
        (_request, _directories) = (request, TiffDirectory.ReadAll(file));
        TiffDirectory tags = _directories[0];
        (_image, _keys) = (new TiffImage(tags, request), new GeoKeys(tags));
        _placement = TiffPlacement.Of(tags, _image, _keys.PixelIsPoint, request);
        _bands = GdalBand.ReadAll(tags, _image.Bands, request);
        _alpha = FindAlpha(tags, _image.Bands);
        _mask = _directories.Skip(1).FirstOrDefault(other => KindOf(other) == Mask) is { } mask ? new TiffImage(mask, request) : null;
        if (_mask is not null && (_mask.Width, _mask.Height) != (_image.Width, _image.Height))
            throw new InvalidDataException();
    }

    public static Raster Open(ReadOnlyMemory<byte> file, FileRequest request) =>
        request.Read(Format, () => new GeoTiffReader(file, request).ToRaster());

    private static long KindOf(TiffDirectory tags) => tags.IntegerOr(TiffTag.SubfileType, FullImage);

    /// <summary>The extra samples are the last bands, and never the first.</summary>
    private static int? FindAlpha(TiffDirectory tags, int bands)
    {
        int first = bands - tags.Count(TiffTag.ExtraSamples);
        for (int band = Math.Max(1, first); band < bands; band++)
        {
            if (tags.Integer(TiffTag.ExtraSamples, band - first) is PremultipliedAlpha or PlainAlpha)
                return band;
        }

        return null;
    }

    private Raster ToRaster()
    {
        int[] bands = [.. Enumerable.Range(0, _image.Bands).Where(band => band != _alpha)];
        string? pages = _directories.Skip(1).Any(other => KindOf(other) is FullImage or Page)
            ? $"{_request.Path} is a TIFF of several images, and only the first was read. "
                + "gdal_translate GTIFF_DIR:2:FILE out.tif gives the second."
            : null;
        return new Raster(
            _placement.ToGrid(_image.Width, _image.Height),
            _keys.CrsName(),
            [.. bands.Select(band => _bands[band].Name)],
            index => ReadBand(bands[index])
        )
        {
            Warnings = [.. ((string?[])[_placement.Warning, pages]).OfType<string>()],
        };
    }

    private double[] ReadBand(int band)
    {
        double[] cells = _request.Work.Allocate<double>(_image.Width * _image.Height, "Reading the raster");
        (_, double scale, double offset) = _bands[band];
        void Store(int row, int firstColumn, ReadOnlySpan<double> values)
        {
            for (int i = 0; i < values.Length; i++)
                cells[CellOf(row, firstColumn + i)] = values[i] * scale + offset;
        }

        void Hide(int row, int firstColumn, ReadOnlySpan<double> opacities)
        {
            for (int i = 0; i < opacities.Length; i++)
            {
                if (opacities[i] == 0)
                    cells[CellOf(row, firstColumn + i)] = double.NaN;
            }
        }

        return _request.Read(Format, () =>
        {
            _image.ReadBand(band, isOpacity: false, Store);
            _mask?.ReadBand(_mask.Bands > 1 ? band : 0, isOpacity: true, Hide);
            if (_alpha is { } alpha)
                _image.ReadBand(alpha, isOpacity: true, Hide);
            return cells;
        });
    }

    private int CellOf(int row, int column) =>
        (_placement.Dy > 0 ? row : _image.Height - 1 - row) * _image.Width + (_placement.Dx > 0 ? column : _image.Width - 1 - column);
}
