using System.Text.RegularExpressions;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Readers;

namespace Spartan.Service.Features;

/// <summary>
/// Picks the coordinates and the value as every route does, and guesses where those would ask. Coordinates are guessed from parts of
/// their names, or else are the first columns of numbers. The value is the first other column that looks like a measurement.
/// </summary>
internal sealed partial class ColumnGuess(DescribedTable described, Request request)
{
    private static readonly Parameter<string?> X = CoordinateColumns.XColumn,
        Y = CoordinateColumns.YColumn,
        Value = DataColumns.ValueColumn;

    private readonly Table _table = described.Table;

    public static Declaration[] Parameters { get; } =
    [X, Y, Value with { Description = "The column of the values; by default value, or else a guess." }, DataInput.DataCrs];

    private IEnumerable<DescribedColumn> Numbers => described.Columns.Where(column => column.Kind == CellKind.Number);

    /// <summary>Adds its guesses to the request, and gives the key of each column that will be read, by its parameter.</summary>
    public IEnumerable<(string Parameter, string Key)> Settle(List<string> warnings)
    {
        if (_table.Names.All.Length > DescribedTable.MaxColumns)
            warnings.Add($"Only the first {DescribedTable.MaxColumns} of the {_table.Names.All.Length} columns are described.");
        if (!Coordinates().All(CanBeRead))
            GuessCoordinates(warnings);
        Column[] coordinates = Coordinates();
        Column? value = coordinates.All(CanBeRead) ? UsualValue(coordinates) ?? GuessValue(coordinates, warnings) : null;
        return
        [
            .. from column in coordinates.Append(value).OfType<Column>()
            where column.Kind == ColumnKind.Numbers && CanBeRead(column)
            select (column.NamedBy, described.KeyOf(_table.IndexOf(column))),
        ];
    }

    /// <summary>A column with no name holds R's or pandas' row numbers.</summary>
    private static bool IsIdentifier(DescribedColumn column) =>
        column.Name.Length == 0
        || ColumnNames.IsIdentifier(column.Name)
        || (
            column.Values.Length > 2
            && int.TryParse(column.Values[0], out int first)
            && column.Values.Index().All(cell => cell.Item == $"{(long)first + cell.Index}")
        );

    private static bool IsWithin(DescribedColumn column, double degrees) =>
        column.Values.All(cell => !Argument.TryNumber(cell.Replace(',', '.'), out double angle) || Math.Abs(angle) <= degrees);

    private Column[] Coordinates()
    {
        Crs? crs = request.Get(DataInput.DataCrs) ?? DeclaredCrs.Of(_table.CrsName, _table.Path, request.Warnings);
        return new DataColumns(request, dimension: 2).Coordinates.Horizontal(_table, dimension: 2, crs?.IsGeographic == true);
    }

    private bool CanBeRead(Column column) =>
        column.Kind == ColumnKind.Geometry ? described.PointAxes > 0 : _table.Names.NamedOrNumbered(column.Name).Length == 1;

    private IEnumerable<DescribedColumn> Named(params string?[] names) =>
        names
            .OfType<string>()
            .SelectMany(_table.Names.NamedOrNumbered)
            .Select(described.Columns.ElementAtOrDefault)
            .OfType<DescribedColumn>();

    private void GuessCoordinates(List<string> warnings)
    {
        DescribedColumn[] free = [.. Numbers.Except(Named(request.Get(X), request.Get(Y), request.Get(Value) ?? DataColumns.UsualValue))];
        DescribedColumn? Hinted(Regex name) => Array.Find(free, column => name.IsMatch(column.Name));
        DescribedColumn?[] degrees = [Hinted(LongitudeName()), Hinted(LatitudeName())],
            projected = [Hinted(EastingName()), Hinted(NorthingName())],
            perhapsDegrees = [Hinted(LengthName()), Hinted(BreadthName())];
        DescribedColumn?[] hinted = Array.Find([degrees, projected, perhapsDegrees], pair => pair is [{ } x, { } y] && x != y)
            ?? [null, null];
        Queue<DescribedColumn> others = new(free.OrderBy(IsIdentifier));
        Parameter<string?>[] axes = [X, Y];
        // The attributes of polygons are coordinates only if their names say so.
        if (others.Count < axes.Count(axis => !request.Has(axis)) || (described.HasOtherShapes && hinted[0] is null))
            return;
        foreach ((Parameter<string?> axis, DescribedColumn? column) in axes.Zip(hinted).Where(pair => !request.Has(pair.First)))
            Guess(axis, column ?? others.Dequeue(), $"the {axis.Name[0]} coordinate", warnings);

        if (
            (hinted == degrees || hinted == perhapsDegrees)
            && Named(request.Get(X), request.Get(Y)).SequenceEqual(hinted)
            && !request.Has(DataInput.DataCrs)
            && _table.CrsName is null
            && IsWithin(hinted[0]!, 360)
            && IsWithin(hinted[1]!, 90)
        )
        {
            request.Arguments.Set(DataInput.DataCrs, $"{Crs.LonLat}");
            warnings.Add($"The coordinates were taken as degrees in {Crs.LonLat}. Give {DataInput.DataCrs.Name} if they are not.");
        }
    }

    /// <summary>Null where the other routes would ask which column is meant.</summary>
    private Column? UsualValue(Column[] coordinates)
    {
        try
        {
            Column usual = new DataColumns(request, dimension: 2).Value(_table, coordinates, request.Warnings);
            return request.Has(Value) || CanBeRead(usual) ? usual : null;
        }
        catch (InvalidInputException)
        {
            return null;
        }
    }

    private Column? GuessValue(Column[] coordinates, List<string> warnings)
    {
        string?[] taken = [.. coordinates.Where(column => column.Kind == ColumnKind.Numbers).Select(column => column.Name)];
        DescribedColumn? height = described.Columns.ElementAtOrDefault(CoordinateColumns.IndexOfZ(_table.Names) ?? -1);
        DescribedColumn? best = Numbers
            .Except(Named(taken))
            .OrderBy(column => IsIdentifier(column) || CoordinateColumns.IsHorizontalName(column.Name))
            .ThenBy(column => column.Values.Distinct().Count() == 1)
            // The first value may be a unit.
            .ThenBy(column => !column.Values.Skip(1).All(cell => CsvNumbers.CouldBeOne(cell)))
            .ThenBy(column => column == height)
            .FirstOrDefault();
        if (best is null)
            return null;
        Guess(Value, best, "the value", warnings);
        return new Column(best.Key, Value.Name);
    }

    private void Guess(Parameter<string?> parameter, DescribedColumn column, string role, List<string> warnings)
    {
        request.Arguments.Set(parameter, column.Key);
        warnings.Add($"Column {UserText.Quote(column.Key)} was guessed to be {role}. Choose another with {parameter.Name}.");
    }

    [GeneratedRegex(@"longitud|l(ä|ae)ngengrad|lengtegraad|(?<!\p{L})(lon|long|lng)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex LongitudeName();

    [GeneratedRegex(@"latitud|breitengrad|breedtegraad|(?<!\p{L})lat(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex LatitudeName();

    // German and Dutch call longitude and latitude length and breadth, which may also be measurements, so any other pair goes first.
    [GeneratedRegex(@"(?<!\p{L})(länge|laenge|lengte)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex LengthName();

    [GeneratedRegex(@"(?<!\p{L})(breite|breedte)(?!\p{L})", RegexOptions.IgnoreCase)]
    private static partial Regex BreadthName();

    [GeneratedRegex(
        @"easting|(rechts|ost)wert|(?<!\p{L})(utm|coord)?(x|e|east|oo?st|est|l?este)(utm|coord)?(?!\p{L})",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex EastingName();

    [GeneratedRegex(
        @"northing|(hoch|nord)wert|(?<!\p{L})(utm|coord)?(y|n|north|noo?rd|norte)(utm|coord)?(?!\p{L})",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex NorthingName();
}
