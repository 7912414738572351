using Spartan.Geometry;

namespace Spartan.Service.Readers;

/// <summary>Where a TIFF's pixels lie: the centre of the first one stored, and the signed steps to the next column and row.</summary>
internal sealed record TiffPlacement(double X, double Y, double Dx, double Dy, string? Warning = null)
{
    // A tie point is a pixel's column, row and height, and then its x, y and z.
    private const int TiePointSize = 6;

    // A skew that moves no cell by this share of its size is the rounding of a matrix that has none.
    private const double NegligibleSkew = 1e-6;

    public static TiffPlacement Of(TiffDirectory tags, TiffImage image, bool pixelIsPoint, FileRequest request)
    {
        double toCentre = pixelIsPoint ? 0 : 0.5;
        if (tags.Count(TiffTag.PixelScale) > 0 && tags.Count(TiffTag.TiePoints) > 0)
        {
            double Tie(int index) => tags.Real(TiffTag.TiePoints, index);
            (double dx, double scaleY) = (tags.Real(TiffTag.PixelScale, 0), tags.Real(TiffTag.PixelScale, 1));
            // The standard has a negative scale mean south-up, but its writers mostly mean north-up, and that is what a GIS shows.
            double dy = -Math.Abs(scaleY);
            string? warning =
                scaleY < 0 ? $"{request.Path} has a negative pixel scale in y, and was read with its first row in the north." : null;
            return new(Tie(3) + (toCentre - Tie(0)) * dx, Tie(4) + (toCentre - Tie(1)) * dy, dx, dy, warning);
        }

        if (tags.Count(TiffTag.Transformation) > 0)
        {
            double Matrix(int row, int column) => tags.Real(TiffTag.Transformation, 4 * row + column);
            (double dx, double dy) = (Matrix(0, 0), Matrix(1, 1));
            bool isUpright =
                Math.Abs(Matrix(0, 1) * image.Height / dx) < NegligibleSkew && Math.Abs(Matrix(1, 0) * image.Width / dy) < NegligibleSkew;
            return isUpright
                ? new(Matrix(0, 3) + toCentre * dx, Matrix(1, 3) + toCentre * dy, dx, dy)
                : throw request.Refuse("is a rotated raster: put it on a north-up grid with gdalwarp FILE out.tif");
        }

        if (tags.Count(TiffTag.TiePoints) >= TiePointSize)
            throw request.Refuse("is a TIFF placed by control points: put it on a north-up grid with gdalwarp FILE out.tif");
        return new(
            0,
            image.Height - 1,
            1,
            -1,
            $"{request.Path} is a TIFF with no georeferencing, so its cells are 1 apart, from (0, 0) at the bottom left. "
                + "gdal_translate writes that of a world file into it, and its option -a_ullr sets any other."
        );
    }

    public Grid ToGrid(int width, int height) =>
        new(
            width,
            height,
            dx: Math.Abs(Dx),
            dy: Math.Abs(Dy),
            x0: X + Math.Min(0, (width - 1) * Dx),
            y0: Y + Math.Min(0, (height - 1) * Dy)
        );
}
