using System.Buffers;
using System.Text.Json;

namespace Spartan.Service.Binding;

/// <summary>
/// Checks that text is JSON, and finds where its values end. It stands in for <see cref="JsonDocument"/>, which cannot be cancelled,
/// and whose index can take many times the memory of the text. Nothing here allocates.
/// </summary>
internal static class JsonText
{
    // Far more than any request nests, and a bound on the passes that reading one can take.
    private const int MaxDepth = 32;

    private static readonly SearchValues<byte> Brackets = SearchValues.Create("\"[]{}"u8),
        ScalarEnds = SearchValues.Create(",]} \t\r\n"u8);

    public static ReadOnlySpan<byte> Blanks => " \t\r\n"u8;

    /// <summary>What replaces a bare NaN: a string of a byte that UTF-8 never holds, so it cannot be a user's own text.</summary>
    public static ReadOnlySpan<byte> NaN => [(byte)'"', 0xFF, (byte)'"'];

    /// <summary>What replaces a bare Infinity: a number beyond float64.</summary>
    public static ReadOnlySpan<byte> Infinity => "1e999999"u8;

    /// <summary>Whether text opens an object or a list, after any blanks.</summary>
    public static bool Starts(ReadOnlySpan<byte> utf8) => utf8.TrimStart(Blanks) is [(byte)'{' or (byte)'[', ..];

    /// <summary>Checks valid UTF-8 text, which it may change, and gives its one value.</summary>
    public static JsonSlice Parse(Memory<byte> utf8, string path, CancellationToken cancellation)
    {
        ReplaceBareWords(utf8.Span, cancellation);
        try
        {
            var reader = new Utf8JsonReader(utf8.Span, new JsonReaderOptions { MaxDepth = MaxDepth });
            while (reader.Read())
                cancellation.ThrowIfCancellationRequested();
        }
        catch (JsonException malformed)
        {
            throw new InvalidInputException(path, $"is not valid JSON: {Excerpt(malformed.Message).TrimEnd('.')}");
        }

        return new JsonSlice(utf8.Trim(Blanks), cancellation);
    }

    /// <summary>The position just after the value that starts here, within a list or an object of checked text.</summary>
    public static int EndOfValue(ReadOnlySpan<byte> text, int start, CancellationToken cancellation)
    {
        if (!Brackets.Contains(text[start]))
            return start + text[start..].IndexOfAny(ScalarEnds);
        int at = start,
            depth = 0;
        do
        {
            cancellation.ThrowIfCancellationRequested();
            at += text[at..].IndexOfAny(Brackets);
            if (text[at] == '"')
                at = EndOfString(text, at);
            else
                depth += text[at++] is (byte)'[' or (byte)'{' ? 1 : -1;
        } while (depth > 0);
        return at;
    }

    /// <summary>The position just after the string that starts here, or the end of the text if it is never closed.</summary>
    private static int EndOfString(ReadOnlySpan<byte> text, int start)
    {
        int at = start + 1;
        while (at < text.Length && text[at..].IndexOfAny((byte)'"', (byte)'\\') is >= 0 and int next)
        {
            if (text[at + next] == '"')
                return at + next + 1;
            at += next + 2;
        }

        return text.Length;
    }

    /// <summary>
    /// Python writes NaN and Infinity, which JSON does not have. Each is overwritten with valid JSON of its own length, so that the
    /// text need not be copied. NaN is then a missing value in a table, and both are a clear error anywhere else.
    /// </summary>
    private static void ReplaceBareWords(Span<byte> text, CancellationToken cancellation)
    {
        int lastWord = Math.Max(text.LastIndexOf("NaN"u8), text.LastIndexOf("Infinity"u8)),
            at = 0;
        while (at <= lastWord && text[at..].IndexOfAny((byte)'"', (byte)'N', (byte)'I') is >= 0 and int next)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<byte> rest = text[(at + next)..];
            // C's printf gives NaN a sign, which means nothing.
            if (rest.StartsWith("NaN"u8) && text[..(at + next)] is [.., (byte)'-'])
                text[at + next - 1] = (byte)' ';
            ReadOnlySpan<byte> replacement =
                rest.StartsWith("NaN"u8) ? NaN
                : rest.StartsWith("Infinity"u8) ? Infinity
                : [];
            replacement.CopyTo(rest);
            at += next + (rest[0] == '"' ? EndOfString(rest, 0) : 1);
        }
    }

    // For a misspelt literal the reader's message quotes all the text that follows, and then gives the position.
    private static string Excerpt(string message)
    {
        // The start has the literal, and the end has the cause and the position. The reader's other messages are all shorter than the limit.
        const int MaxLength = 400,
            KeptStart = 60,
            KeptEnd = 140;
        return message.Length <= MaxLength ? message : $"{message[..KeptStart]}...{message[^KeptEnd..]}";
    }
}
