using Spartan.Service.Binding;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>
/// A table's coordinate columns and their reference system, which depend on each other: the system says which names come first and
/// whether a z is needed, and names such as longitude stand for a system where none is given.
/// </summary>
internal sealed class TableCoordinates
{
    private readonly Request _request;
    private readonly Table _table;
    private readonly string _crsParameter;
    private readonly Crs? _crs;
    private readonly int _dimension;
    private readonly bool _areNamedAsDegrees,
        _wereFoundAsDegrees;

    /// <param name="table">The table.</param>
    /// <param name="choice">The columns that the request names.</param>
    /// <param name="dimension">The model's dimension. On the globe, 3 needs no third column.</param>
    /// <param name="given">The system that the request gives, which goes before the table's own.</param>
    /// <param name="crsParameter">The parameter that gives it.</param>
    /// <param name="request">The request.</param>
    public TableCoordinates(Table table, CoordinateColumns choice, int dimension, Crs? given, string crsParameter, Request request)
    {
        (_table, _crsParameter, _dimension, _request) = (table, crsParameter, dimension, request);
        _crs = given ?? DeclaredCrs.Of(table.CrsName, table.Path, request.Warnings);
        Column[] columns = choice.Horizontal(table, dimension, _crs?.IsGeographic == true);
        if (columns[0].Kind == ColumnKind.PointText)
        {
            _crs ??= DeclaredCrs.Of(
                PointText.CrsNameOf(table.ValuesAt(table.IndexOf(columns[0])).First(cell => PointText.Is(cell))),
                table.Path,
                request.Warnings
            );
        }

        if (_crs == Crs.LonLat && dimension == 1)
            throw request.Invalid(DataInput.Dimension, "must be 2 or 3 for longitude and latitude, but is 1");

        bool AreDegrees(int longitude) =>
            columns.Length == 2
            && CoordinateColumns.IsNamedAsDegrees(table, columns[longitude], axis: 0)
            && CoordinateColumns.IsNamedAsDegrees(table, columns[1 - longitude], axis: 1);
        _areNamedAsDegrees = AreDegrees(longitude: 0);
        _wereFoundAsDegrees = _areNamedAsDegrees && _crs is null && !choice.NamesHorizontal;
        if (AreDegrees(longitude: 1))
        {
            request.Warnings.Add(
                $"{table.Path} has its latitude as x and its longitude as y. Swap xColumn and yColumn, and give {crsParameter}=EPSG:4326."
            );
        }

        bool needsZ = !(_crs == Crs.LonLat || _wereFoundAsDegrees) || choice.NamesZ || CoordinateColumns.HasHeights(table, columns[0]);
        Columns = dimension >= 3 && needsZ ? [.. columns, choice.Third(table, columns[0])] : columns;
    }

    public Column[] Columns { get; }

    /// <summary>The system, now that the values can show whether columns named as degrees are so.</summary>
    public Crs? Settle(ColumnValues[] coordinates)
    {
        if (!_areNamedAsDegrees || _crs?.IsGeographic == true)
            return _crs;
        bool areInRange = !(Extremes.Of(coordinates[0].Cells).Magnitude > 360 || Extremes.Of(coordinates[1].Cells).Magnitude > 90);
        string names = string.Join(" and ", Columns[..2].Select(column => UserText.Quote(_table.Names.All[_table.IndexOf(column)])));
        if (_wereFoundAsDegrees && areInRange)
        {
            _request.Warnings.Add(
                $"{names} were taken as degrees in EPSG:4326, so lengths are metres. Give {_crsParameter} to say so, or otherwise."
            );
            return Crs.LonLat;
        }

        if (_wereFoundAsDegrees && Columns.Length < _dimension)
        {
            throw new InvalidInputException(
                _table.Path,
                $"has {names} beyond the range of degrees. Mend them, or name them in xColumn and yColumn"
            );
        }

        if (areInRange)
        {
            _request.Warnings.Add(
                $"{names} were read as planar, so lengths are in degrees. Give {_crsParameter}=EPSG:4326 to work in metres."
            );
        }
        else if (_crs is null)
        {
            _request.Warnings.Add(
                $"{names} are beyond the range of degrees, and were read as planar. Mend them, or give their {_crsParameter}."
            );
        }

        return _crs;
    }
}
