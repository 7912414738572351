using System.Text;
using System.Xml;

namespace Spartan.Service.Readers;

/// <summary>
/// One XML file of a workbook, read as it is unpacked. <see cref="XmlReader"/> keeps a whole tag or text, every open element and every
/// name that it meets, so each of those is bounded. Namespaces are ignored, which makes strict and transitional files alike.
/// </summary>
internal sealed class XmlPart : IDisposable
{
    // Excel allows a cell 32,767 characters, and writes some as seven.
    private const int MaxTextLength = 1 << 18;

    // Real parts are about ten elements deep.
    private const int MaxDepth = 64;

    /// <summary>The most that the reader of one part holds, which is for a tag full of attributes.</summary>
    public const int WorkingBytes = 8 << 20;

    private readonly RationedStream _stream;
    private readonly XmlReader _xml;
    private readonly StringBuilder _text = new();

    public XmlPart(ZipFiles zip, string name)
    {
        _stream = new RationedStream(zip.Open(name));
        _xml = XmlReader.Create(_stream, new XmlReaderSettings { NameTable = new BoundedNameTable(), CheckCharacters = false });
    }

    public int Depth => _xml.Depth;

    public string Name => _xml.LocalName;

    public string? this[string attribute] => _xml.GetAttribute(attribute);

    /// <summary>The r:id by which the element points to another part, in a transitional or a strict file.</summary>
    public string? Relationship =>
        _xml.GetAttribute("id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships")
        ?? _xml.GetAttribute("id", "http://purl.oclc.org/ooxml/officeDocument/relationships");

    /// <summary>Stops at each element of the part, and gives its name.</summary>
    public IEnumerable<string> Elements()
    {
        while (Read())
        {
            if (_xml.NodeType == XmlNodeType.Element)
                yield return Name;
        }
    }

    /// <summary>Moves to the next element within the one that is open at this depth, or else to that one's end.</summary>
    public bool NextWithin(int depth)
    {
        while (ReadWithin(depth))
        {
            if (_xml.NodeType == XmlNodeType.Element)
                return true;
        }

        return false;
    }

    /// <summary>The text within this element, through any runs of formatting, and without guides to pronunciation.</summary>
    public string ReadText()
    {
        _text.Clear();
        bool isWanted = Name == "v";
        for (int depth = Depth; ReadWithin(depth); )
        {
            if (_xml.NodeType == XmlNodeType.Element && Name == "rPh")
                Skip();
            else if (_xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
                isWanted = _xml is { NodeType: XmlNodeType.Element, LocalName: "t", IsEmptyElement: false };
            else if (isWanted && _text.Append(_xml.Value).Length > MaxTextLength)
                throw new InvalidDataException();
        }

        return _text.ToString();
    }

    public void Dispose()
    {
        _xml.Dispose();
        _stream.Dispose();
    }

    private void Skip()
    {
        for (int depth = Depth; ReadWithin(depth); ) { }
    }

    private bool ReadWithin(int depth) => !(Depth == depth && _xml.IsEmptyElement) && Read() && Depth > depth;

    private bool Read()
    {
        _stream.Renew();
        return Depth <= MaxDepth ? _xml.Read() : throw new InvalidDataException();
    }
}
