using System.Globalization;
using System.Net;
using System.Text;
using System.Xml;

namespace Spartan.Service.Readers;

/// <summary>What GDAL's metadata says of a band. A cell's value is its stored number times the scale, plus the offset.</summary>
internal sealed record GdalBand(string Name, double Scale = 1, double Offset = 0)
{
    // A generous bound on a band's record and name, and on what the XML reader holds for each byte of its text.
    private const int BytesPerBand = 256,
        BytesPerXmlByte = 64;

    public static GdalBand[] ReadAll(TiffDirectory tags, int count, FileRequest request)
    {
        ReadOnlySpan<byte> text = tags.TextBytes(TiffTag.GdalMetadata).Span;
        request.Work.Memory.Reserve(count * BytesPerBand + text.Length * BytesPerXmlByte, "Reading the raster's metadata");
        GdalBand[] bands = [.. Enumerable.Range(1, count).Select(number => new GdalBand($"band{number}"))];
        if (text.IsEmpty)
            return bands;

        using var xml = XmlReader.Create(
            new StringReader(Encoding.UTF8.GetString(text)),
            new XmlReaderSettings { CheckCharacters = false }
        );
        while (xml.ReadToFollowing("Item"))
        {
            request.Poll();
            if (!int.TryParse(xml.GetAttribute("sample"), CultureInfo.InvariantCulture, out int band) || band < 0 || band >= count)
                continue;
            // GDAL escapes a value once before it writes the XML, which escapes it again.
            (string? role, string value) = (xml.GetAttribute("role"), WebUtility.HtmlDecode(xml.ReadString()).Trim());
            bands[band] = role switch
            {
                "description" when value.Length > 0 => bands[band] with { Name = value },
                "scale" => bands[band] with { Scale = double.Parse(value, NumberStyles.Float, CultureInfo.InvariantCulture) },
                "offset" => bands[band] with { Offset = double.Parse(value, NumberStyles.Float, CultureInfo.InvariantCulture) },
                _ => bands[band],
            };
        }

        return bands;
    }
}
