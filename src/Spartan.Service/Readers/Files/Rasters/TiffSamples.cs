using System.Globalization;

namespace Spartan.Service.Readers;

/// <summary>The type of an image's samples, which gives their bits a value.</summary>
internal sealed class TiffSamples
{
    private const int Unsigned = 1,
        Signed = 2,
        Float = 3,
        Undefined = 4;

    private readonly long _format;
    private readonly double _code = double.NaN;

    // Neighbouring 64-bit integers are one float64, so an integer code is compared as an integer.
    private readonly Int128? _integerCode;

    public TiffSamples(TiffDirectory tags, FileRequest request)
    {
        Bits = checked((int)SameInEveryBand(tags, TiffTag.BitsPerSample, 1));
        _format = SameInEveryBand(tags, TiffTag.SampleFormat, Unsigned);
        // Widths between whole bytes are packed from the highest bit, whatever the byte order; 24 bits follow it in some files only.
        bool isRead = _format switch
        {
            Unsigned or Undefined => Bits is (>= 1 and <= 32 and not 24) or 64,
            Signed => Bits is 8 or 16 or 32 or 64,
            Float => Bits is 16 or 32 or 64,
            _ => false,
        };
        if (!isRead)
        {
            throw request.Refuse(
                "is a TIFF of complex numbers or of an unusual type: convert it with gdal_translate -ot Float64 FILE out.tif"
            );
        }

        ReadOnlySpan<byte> text = tags.TextBytes(TiffTag.GdalNoData).Span.Trim((byte)' ');
        if (text.IsEmpty)
            return;
        HasNoData = true;
        _code = ParseCode(text);
        _integerCode = Int128.TryParse(text, CultureInfo.InvariantCulture, out Int128 whole) ? whole : null;
        // The cells hold the code as it rounds to their type. One that was printed just past the type's range stays as it is.
        double rounded = Bits == 16 ? (double)(Half)_code : (float)_code;
        if (_format == Float && Bits < 64 && double.IsFinite(rounded))
            _code = rounded;
    }

    private TiffSamples(long format, int bits) => (_format, Bits) = (format, bits);

    public int Bits { get; }

    public bool HasNoData { get; }

    public TiffSamples WithoutNoData() => new(_format, Bits);

    /// <summary>A sample's value, or NaN if it is the code for none.</summary>
    public double ValueOf(ulong bits)
    {
        if (_format == Float)
        {
            double real = StoredNumber.AsFloat(bits, Bits);
            return NoData.Matches(real, _code) ? double.NaN : real;
        }

        long signed = StoredNumber.AsSigned(bits, Bits);
        (Int128 integer, double value) = _format == Signed ? ((Int128)signed, (double)signed) : (bits, bits);
        return (_integerCode is { } code ? integer == code : value == _code) ? double.NaN : value;
    }

    // GDAL writes the numbers that are not finite as C does.
    private static double ParseCode(ReadOnlySpan<byte> text) =>
        text.SequenceEqual("inf"u8) ? double.PositiveInfinity
        : text.SequenceEqual("-inf"u8) ? double.NegativeInfinity
        : text.IndexOf("#QNAN"u8) >= 0 ? double.NaN
        : double.Parse(text, NumberStyles.Float, CultureInfo.InvariantCulture);

    private static long SameInEveryBand(TiffDirectory tags, TiffTag tag, long fallback)
    {
        long first = tags.IntegerOr(tag, fallback);
        return Enumerable.Range(0, checked((ushort)tags.Count(tag))).All(band => tags.Integer(tag, band) == first)
            ? first
            : throw new InvalidDataException();
    }
}
