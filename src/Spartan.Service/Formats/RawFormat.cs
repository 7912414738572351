namespace Spartan.Service.Formats;

/// <summary>The bare values. The header Spartan-Shape gives their shape.</summary>
internal sealed class RawFormat() : BinaryFormat("raw", "application/octet-stream");
