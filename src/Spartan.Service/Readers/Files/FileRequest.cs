using System.Data.Common;
using System.Globalization;
using System.Xml;
using NetTopologySuite.IO;
using Spartan.Service.Binding;
using Spartan.Service.Configuration;
using Spartan.Service.Queue;
using ZstdSharp;

namespace Spartan.Service.Readers;

/// <summary>What every reader of a file needs: the parameter that gave it, the choice of sheet, and the guards to read within.</summary>
internal sealed record FileRequest(string Path, Func<string?> Sheet, LimitSettings Limits, Work Work)
{
    public const string UsualSheetParameter = "sheet";

    /// <summary>The parameter that gives <see cref="Sheet"/>.</summary>
    public string SheetParameter { get; init; } = UsualSheetParameter;

    public void Poll() => Work.Cancellation.ThrowIfCancellationRequested();

    public InvalidInputException Refuse(string problem) => new(Path, problem);

    /// <summary>
    /// Runs a reader. Readers slice spans at the offsets that a file gives, so the runtime's bounds checks are theirs too, and what
    /// those or a library throw means that the file is damaged. Their messages may quote the file at length, so none is passed on.
    /// </summary>
    public T Read<T>(string format, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (MeansDamage(error))
        {
            // SQLite reports an interruption as an error of its own.
            Poll();
            throw Refuse(
                $"is a damaged or incomplete {format}: save it again from the program that made it, and check that it was copied whole"
            );
        }
    }

    /// <summary>The index of the sheet or layer that the request names, or null if it names none. A name goes before a number.</summary>
    public int? FindSheet(string[] names)
    {
        if (Sheet() is not { } wanted)
            return null;
        foreach (StringComparison comparison in (StringComparison[])[StringComparison.Ordinal, StringComparison.OrdinalIgnoreCase])
        {
            if (Array.FindIndex(names, name => name.AsSpan().Trim().Equals(wanted.AsSpan().Trim(), comparison)) is >= 0 and int index)
                return index;
        }

        return int.TryParse(wanted, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= names.Length
            ? number - 1
            : throw new InvalidInputException(
                SheetParameter,
                $"must be one of {UserText.QuoteAll(names)}, or a number from 1 to {names.Length}, but is {UserText.Quote(wanted)}"
            );
    }

    public int ChooseLayer(string[] names) =>
        FindSheet(names)
        ?? (names.Length == 1 ? 0 : throw Refuse($"has the layers {UserText.QuoteAll(names)}: choose one with {SheetParameter}"));

    private static bool MeansDamage(Exception error) =>
        error
            is InvalidDataException
                or IOException
                or ArgumentException
                or IndexOutOfRangeException
                or OverflowException
                or FormatException
                or XmlException
                or DbException
                or ParseException
                or ZstdException;
}
