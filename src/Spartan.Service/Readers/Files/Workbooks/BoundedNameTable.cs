using System.Xml;

namespace Spartan.Service.Readers;

/// <summary>The names that an XML reader has met. A real workbook has a few hundred, so endless new ones are refused.</summary>
internal sealed class BoundedNameTable : NameTable
{
    private const int MaxCharacters = 1 << 16;

    private int _characters;

    public override string Add(char[] key, int start, int len) => Get(key, start, len) ?? Counted(base.Add(key, start, len));

    public override string Add(string key) => Get(key) ?? Counted(base.Add(key));

    private string Counted(string name) => (_characters += name.Length) <= MaxCharacters ? name : throw new InvalidDataException();
}
