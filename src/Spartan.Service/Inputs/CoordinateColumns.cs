using Spartan.Service.Binding;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>
/// Finds a table's coordinates: the columns that the request names; else the table's own geometry; else the columns of the usual
/// names, or the first ones where there is no header; else a column of points in well-known text.
/// </summary>
/// <param name="named">The name or number that the request gives for each axis, or null.</param>
/// <param name="taken">The columns that the request has for other uses, which a table with no header passes over.</param>
internal sealed class CoordinateColumns(string?[] named, string[] taken)
{
    private static readonly Parameter<string?>[] OfAxis =
    [
        Parameter.Text("xColumn", "The column of x or of longitude, by its name or its number from 1; by default found by its name."),
        Parameter.Text("yColumn", "The column of y or of latitude."),
        Parameter.Text("zColumn", "The column of z; by default z. With longitude and latitude, the height in metres, if there is one."),
    ];

    private static readonly string[][] Plain =

        [
            ["x"],
            ["y"],
        ],
        Projected =

        [
            ["easting", "east", "xlocation", "xcoord", "x_coord", "x-coordinate", "x_coordinate", "point_x"],
            ["northing", "north", "ylocation", "ycoord", "y_coord", "y-coordinate", "y_coordinate", "point_y"],
        ],
        Degrees =

        [
            ["lon", "long", "lng", "longitude"],
            ["lat", "latitude"],
        ];

    private static readonly string[] Vertical = ["z", "zlocation", "zcoord", "z_coord", "point_z"];

    public static Declaration[] Parameters => OfAxis;

    public static Parameter<string?> XColumn => OfAxis[0];

    public static Parameter<string?> YColumn => OfAxis[1];

    public static CoordinateColumns Unnamed { get; } = new(new string?[3], []);

    public bool NamesHorizontal => named[0] is not null || named[1] is not null;

    public bool NamesZ => named[2] is not null;

    /// <summary>Left unread, the name of an axis that is not used is reported as having no effect.</summary>
    public static CoordinateColumns Read(Request request, int dimension, string[] taken) =>
        new([.. OfAxis.Select((parameter, axis) => axis < dimension ? request.Get(parameter) : null)], taken);

    public static bool IsHorizontalName(string name) => Plain.Concat(Projected).Concat(Degrees).Any(names => IsAmong(names, name));

    /// <summary>Whether a column has the name of a longitude (axis 0) or of a latitude (axis 1).</summary>
    public static bool IsNamedAsDegrees(Table table, Column column, int axis) =>
        column.Kind == ColumnKind.Numbers && IsAmong(Degrees[axis], table.Names.All[table.IndexOf(column)]);

    /// <summary>The index of a column that has one of z's usual names, if there is just one.</summary>
    public static int? IndexOfZ(ColumnNames names) =>
        Vertical.Select(names.Named).FirstOrDefault(indices => indices.Length > 0) is [int index] ? index : null;

    /// <summary>A table of targets has the data's names if it has them at all.</summary>
    public CoordinateColumns For(ColumnNames targets) =>
        new([.. named.Select(name => name is not null && !targets.AreNumbers && targets.Has(name) ? name : null)], []);

    public bool AreIn(ColumnNames names, int axes) =>
        named.OfType<string>().All(names.Has) && ByName(names, Math.Min(axes, 2), isGeographic: true) is not null;

    /// <summary>The columns of the first one or two axes.</summary>
    public Column[] Horizontal(Table table, int dimension, bool isGeographic)
    {
        int axes = Math.Min(dimension, 2);
        Column[] With(Func<int, Column> usual) => [.. Enumerable.Range(0, axes).Select(axis => Named(axis) ?? usual(axis))];
        if (named.Take(axes).All(name => name is not null) || table.GeometryAxes > 0)
            return With(axis => new Column(Plain[axis][0], OfAxis[axis].Name, ColumnKind.Geometry, axis));
        if (ByName(table.Names, axes, isGeographic) is { } names)
            return With(axis => new Column(names[axis], OfAxis[axis].Name));
        if (PointColumn(table) is { } points)
            return With(axis => new Column(points, OfAxis[axis].Name, ColumnKind.PointText, axis));
        return With(axis => new Column(table.Names.AreNumbers ? NumberOf(axis) : Plain[axis][0], OfAxis[axis].Name));
    }

    /// <summary>The column of the third axis, which comes from the same points as the first, if that does.</summary>
    public Column Third(Table table, Column first) =>
        Named(2)
        ?? (
            HasHeights(table, first)
                ? first with
                {
                    Name = first.Kind == ColumnKind.Geometry ? "z" : first.Name,
                    NamedBy = OfAxis[2].Name,
                    Axis = 2,
                }
                : new Column(table.Names.AreNumbers ? NumberOf(2) : Vertical.FirstOrDefault(table.Names.Has) ?? "z", OfAxis[2].Name)
        );

    /// <summary>Whether the points that a coordinate comes from have a third one.</summary>
    public static bool HasHeights(Table table, Column first) =>
        first.Kind == ColumnKind.Geometry
            ? table.GeometryAxes == 3
            : first.Kind == ColumnKind.PointText && HeightsOf(table, first).Take(1).Any(double.IsFinite);

    public static IEnumerable<double> HeightsOf(Table table, Column first) =>
        first.Kind == ColumnKind.Geometry ? table.Heights : PointText.HeightsOf(table.ValuesAt(table.IndexOf(first)));

    private static bool IsAmong(string[] names, string name) => names.Any(new ColumnNames([name]) { HaveDescriptions = true }.Has);

    private static string? PointColumn(Table table) =>
        table.Names.All.Where((_, index) => table.ValuesAt(index).Take(2).Any(cell => PointText.Is(cell))).FirstOrDefault();

    private Column? Named(int axis) => named[axis] is { } name ? new Column(name, OfAxis[axis].Name) : null;

    /// <summary>The unnamed axes take, in order, the columns that nothing else has.</summary>
    private string NumberOf(int axis) =>
        Enumerable
            .Range(1, int.MaxValue - 1)
            .Select(number => $"{number}")
            .Except([.. taken, .. named])
            .ElementAt(named.Take(axis).Count(name => name is null))!;

    /// <summary>The names of one kind that the table has for every axis. In a geographic system, degrees go before eastings.</summary>
    private string[]? ByName(ColumnNames names, int axes, bool isGeographic)
    {
        string[][][] kinds = isGeographic
            ?
            [
                [.. Plain.Zip(Degrees, (string[] (plain, degrees) => [.. plain, .. degrees]))],
                Projected,
            ]
            : [Plain, Projected, Degrees];
        return kinds
            .Select(kind =>
                (string[])[.. kind.Take(axes).Select((usual, axis) => named[axis] ?? usual.FirstOrDefault(names.Has)).OfType<string>()]
            )
            .FirstOrDefault(found => found.Length == axes);
    }
}
