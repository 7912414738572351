using Spartan.Service.Binding;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>The columns that a request names, and the choice of the value's column where it names none.</summary>
internal sealed class DataColumns
{
    public const string UsualValue = "value";

    // A column is one of numbers if any of so many values is one, so that a first "<0.1" does not hide it.
    private const int SampledValues = 200;

    // Enough to show which to choose from.
    private const int MaxCandidates = 12;

    private readonly string? _value;
    private readonly int _dimension;

    public DataColumns(Request request, int dimension)
    {
        (_value, _dimension, Drift) = (request.Get(ValueColumn), dimension, DriftTerms.ColumnsOf(request));
        Errors = request.Get(ErrorColumn) is { } errors ? new(errors, ErrorColumn.Name) : null;
        Groups = request.Get(GroupColumn) is { } groups ? new(groups, GroupColumn.Name, ColumnKind.Labels) : null;
        Coordinates = CoordinateColumns.Read(
            request,
            dimension,
            taken: [.. Others.Select(column => column.Name).Append(_value).OfType<string>()]
        );
    }

    public static Parameter<string?> ValueColumn { get; } =
        Parameter.Text("valueColumn", "The column of the values; by default value, or else the only other column of numbers.");

    public static Parameter<string?> ErrorColumn { get; } =
        Parameter.Text("errorColumn", "The column of each row's measurement error, as a variance.");

    /// <summary>Each route that has it says what a group is for.</summary>
    public static Parameter<string?> GroupColumn { get; } =
        Parameter.Text("groupColumn", "A column that gathers rows into groups, such as drill holes.");

    public static Declaration[] Parameters { get; } =
    [.. CoordinateColumns.Parameters, ValueColumn, ErrorColumn, DriftTerms.Drift, DriftTerms.Categories];

    public CoordinateColumns Coordinates { get; }

    public Column[] Drift { get; }

    public Column? Errors { get; }

    public Column? Groups { get; }

    public ExpectedNames Expected =>
        new(
            names =>
                Coordinates.AreIn(names, _dimension) && names.Has(_value ?? UsualValue) && Others.All(column => names.Has(column.Name)),
            names => Coordinates.AreIn(names, _dimension)
        );

    private IEnumerable<Column> Others => Drift.Concat(new[] { Errors, Groups }.OfType<Column>());

    public Column Value(Table table, Column[] coordinates, List<string> warnings)
    {
        if (_value is not null || table.Names.Has(UsualValue))
            return new Column(_value ?? UsualValue, ValueColumn.Name);
        HashSet<int> taken =
        [
            .. coordinates.Where(column => column.Kind != ColumnKind.Geometry).Select(table.IndexOf),
            .. Others.SelectMany(column => table.Names.NamedOrNumbered(column.Name)),
        ];
        // A column with no name holds R's or pandas' row numbers, and a GIS layer often repeats its coordinates as attributes.
        bool IsCandidate(string name, int index) =>
            !taken.Contains(index)
            && name.Length > 0
            && !CoordinateColumns.IsHorizontalName(name)
            && table.ValuesAt(index).Take(SampledValues).Any(cell => CsvNumbers.CouldBeOne(cell));
        string[] candidates = [.. table.Names.All.Where(IsCandidate).Take(MaxCandidates)];
        if (candidates.Length > 1 && table.Names.AreNumbers)
        {
            warnings.Add(
                $"The table has no header, and more columns than are used: column {candidates[0]} was taken as the value. "
                    + $"Give {ValueColumn.Name} by its number, or the dimension."
            );
        }
        else if (candidates.Length > 1)
        {
            throw new InvalidInputException(
                table.Path,
                $"has no column \"{UsualValue}\", and several others of numbers; {ValueColumn.Name} names the one to use: {UserText.QuoteAll(candidates)}"
            );
        }
        else if (candidates is [string only] && ColumnNames.IsIdentifier(only))
        {
            warnings.Add(
                $"{UserText.Quote(only)} was taken as the value, since it is the only other column of numbers, but it looks like a label. "
                    + $"Check the table, or name the column with {ValueColumn.Name}."
            );
        }

        return new Column(candidates.FirstOrDefault(UsualValue), ValueColumn.Name);
    }
}
