using NetTopologySuite.Geometries;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Readers;

namespace Spartan.Service.Features;

internal enum CellKind
{
    Number,
    Text,

    /// <summary>Points in well-known text.</summary>
    Point,
    Empty,
}

/// <summary>A column, as its first values show it.</summary>
/// <param name="Name">Its name in the table.</param>
/// <param name="Key">The name or number by which a request finds it.</param>
/// <param name="Values">Its first values that are not missing, as text. A long one is cut short.</param>
internal sealed record DescribedColumn(string Name, string Key, string[] Values)
{
    /// <summary>
    /// The majority decides, so that a row of units or a few entries such as "&lt;0.1" leave a column one of numbers.
    /// A blank may mark thousands, as an apostrophe does.
    /// </summary>
    public CellKind Kind { get; } =
        Values.Length == 0 ? CellKind.Empty
        : 2 * Values.Count(cell => CsvNumbers.CouldBeOne(cell.Replace(' ', '\''))) >= Values.Length ? CellKind.Number
        : Values.Take(2).Any(cell => PointText.Is(cell)) ? CellKind.Point
        : CellKind.Text;
}

/// <summary>A request's table, opened only as far as it takes to tell what its columns hold.</summary>
internal sealed class DescribedTable
{
    /// <summary>Each column takes a pass over the first rows, so the work grows with the square of their number.</summary>
    public const int MaxColumns = 256;

    private const int SampledValues = 200,
        PreviewRows = 8;

    // A string's header, and its entry in an array.
    private const int BytesPerString = 32;

    private readonly object _content;

    public DescribedTable(Request request)
    {
        (_content, string path) = DataInput.Open(request);
        Table = FileInput.TableOf(_content, path, new DataColumns(request, dimension: 2).Expected, request);
        string Kept(string cell)
        {
            string text = UserText.Shorten(cell);
            request.Work.Memory.Reserve(BytesPerString + sizeof(char) * text.Length, "Reading the table");
            return text;
        }

        Columns =
        [
            .. Table
                .Names.All.Take(MaxColumns)
                .Select(
                    (name, index) => new DescribedColumn(name, KeyOf(index), [.. Table.ValuesAt(index).Take(SampledValues).Select(Kept)])
                ),
        ];
    }

    public Table Table { get; }

    public DescribedColumn[] Columns { get; }

    public Sheets? Sheets => (_content as DelimitedText)?.Sheets ?? (_content as FeatureLayer)?.Sheets;

    /// <summary>How many coordinates its own points have, in its geometry or in well-known text; 0 if it has no points.</summary>
    public int PointAxes =>
        HasOtherShapes ? 0
        : Table.GeometryAxes > 0 ? Table.GeometryAxes
        : Array.FindIndex(Columns, column => column.Kind == CellKind.Point) is not (>= 0 and int points) ? 0
        : PointText.HeightsOf(Table.ValuesAt(points).Take(SampledValues)).Any(double.IsFinite) ? 3
        : 2;

    /// <summary>Whether it has enough to give two coordinates and a value. A layer of lines or polygons is taken not to.</summary>
    public bool HasMeasurements => !HasOtherShapes && Columns.Count(column => column.Kind == CellKind.Number) >= (PointAxes > 0 ? 1 : 3);

    /// <summary>Whether it is a layer of lines or polygons.</summary>
    public bool HasOtherShapes => _content is FeatureLayer layer && layer.FirstShape() is not (null or Point or MultiPoint { Count: 1 });

    public string KeyOf(int index) =>
        Table.Names.All[index].Trim() is { Length: > 0 } name && Table.Names.Named(name).SequenceEqual([index]) ? name : $"{index + 1}";

    public string[][] Preview()
    {
        string[][] cells =
        [
            .. Columns.Select((_, index) => Table.TextAt(index).Take(PreviewRows).Select(cell => UserText.Shorten(cell)).ToArray()),
        ];
        return
        [
            .. Enumerable
                .Range(0, cells.Select(column => column.Length).DefaultIfEmpty().Max())
                .Select(row => Array.ConvertAll(cells, column => column.ElementAtOrDefault(row) ?? "")),
        ];
    }
}
