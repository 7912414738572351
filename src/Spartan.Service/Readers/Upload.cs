namespace Spartan.Service.Readers;

/// <summary>A file as it was sent, as a whole body or as a part of a form. Its bytes belong to the request, which may overwrite them.</summary>
/// <param name="Bytes">The content, from which the format is found.</param>
/// <param name="Charset">The character set that the sender declared, if any.</param>
internal sealed record Upload(Memory<byte> Bytes, string? Charset = null);
