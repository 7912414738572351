using Spartan.Service.Binding;
using Spartan.Service.Inputs;

namespace Spartan.Service.Features;

/// <summary>Finds the sheet or layer with the measurements, where a file starts with notes, or has several layers.</summary>
internal static class SheetSearch
{
    // Each trial opens the file again.
    private const int MaxTrials = 8;

    /// <summary>Opens the table. A sheet that had to be guessed is added to the request.</summary>
    public static DescribedTable Open(Request request, List<string> warnings)
    {
        if (request.Has(FileInput.Sheet))
            return new DescribedTable(request);

        DescribedTable? usual = TryOpen(request);
        if (usual is { HasMeasurements: true } or { Sheets: null or { Names.Length: 1 } })
            return usual;
        string[] names = (usual ?? TryOpen(OnSheet("1", request)))?.Sheets?.Names ?? [];
        string? found = names.Take(MaxTrials).FirstOrDefault(name => TryOpen(OnSheet(name, request)) is { HasMeasurements: true });
        // A file of several layers cannot be described without choosing one, even if none will do.
        if ((found ?? (usual is null ? names.FirstOrDefault() : null)) is { } guess)
        {
            request.Arguments.Set(FileInput.Sheet, guess);
            warnings.Add(
                $"Of the sheets or layers {UserText.QuoteAll(names)}, {UserText.Quote(guess)} was taken. "
                    + $"Choose another with {FileInput.Sheet.Name}."
            );
        }

        return new DescribedTable(request);
    }

    /// <summary>A fault of the whole file is reported when it is opened for good.</summary>
    private static DescribedTable? TryOpen(Request request)
    {
        try
        {
            return new DescribedTable(request);
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private static Request OnSheet(string sheet, Request request)
    {
        var arguments = new Arguments(request.Arguments.Known, "");
        arguments.Set(FileInput.Sheet, sheet);
        foreach (Parameter<Argument?> source in new[] { DataInput.Table, DataInput.Dataset })
        {
            if (request.Get(source) is { } given)
                arguments.Set(source, given.Value);
        }

        return request with
        {
            Arguments = arguments,
        };
    }
}
