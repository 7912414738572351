using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>
/// The covariates that the drift columns stand for. A column of numbers is one. A column of categories has one for each level but
/// its first, which is 1 in that level's rows and 0 elsewhere.
/// </summary>
internal sealed class DriftTerms
{
    /// <summary>The most covariates, counting each level. The work of a fit grows with their square.</summary>
    public const int MaxTerms = 100;

    private const int MaxColumns = 32,
        MaxListedLevels = 10;

    // Each column's levels in sorted order, or null for numbers.
    private readonly (string Name, string[]? Levels)[] _columns;

    // Each column's levels as a raster would hold them, with NaN for one that is no number.
    private readonly double[]?[] _codes;

    private DriftTerms((string Name, string[]? Levels)[] columns) =>
        (_columns, _codes) = (
            columns,
            [
                .. columns.Select(column =>
                    column.Levels?.Select(level => Argument.TryNumber(level, out double code) ? code : double.NaN).ToArray()
                ),
            ]
        );

    public static Parameter<string[]> Drift { get; } =
        Parameter.Texts(
            "driftColumns",
            "Columns that the mean depends on (external drift): linearly, or by category if they hold text.",
            MaxColumns
        );

    public static Parameter<string[]> Categories { get; } =
        Parameter.Texts("categoryColumns", "The driftColumns that are categories, though written as numbers.", MaxColumns);

    public static DriftTerms None { get; } = new([]);

    /// <summary>The columns that a table of targets must have.</summary>
    public Column[] TargetColumns =>
        [.. _columns.Select(column => new Column(column.Name, Drift.Name, column.Levels is null ? ColumnKind.Numbers : ColumnKind.Labels))];

    public int Count => Names.Count();

    public IEnumerable<string> Names =>
        _columns.SelectMany(column => column.Levels?.Skip(1).Select(level => $"{column.Name}={level}") ?? [column.Name]);

    /// <summary>The columns that the request names.</summary>
    public static Column[] ColumnsOf(Request request)
    {
        string[] drift = request.Get(Drift),
            categories = request.Get(Categories);
        if (categories.Except(drift, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } stray)
            throw request.Invalid(Categories, $"has {UserText.Quote(stray)}, which must be in {Drift.Name} too");
        ColumnKind KindOf(string name) =>
            categories.Contains(name, StringComparer.OrdinalIgnoreCase) ? ColumnKind.Labels : ColumnKind.NumbersOrLabels;
        return [.. drift.Select(name => new Column(name, Drift.Name, KindOf(name)))];
    }

    /// <summary>The terms of the data's columns, with the levels that their usable rows have.</summary>
    public static DriftTerms Of(ColumnValues[] columns, Request request)
    {
        var terms = new DriftTerms([.. columns.Select(values => (values.Column.Name, LevelsOf(values.Labels, values.Cells)))]);
        if (terms.Names.Skip(MaxTerms).Any())
        {
            string largest = terms._columns.MaxBy(column => column.Levels?.Length ?? 0).Name;
            throw request.Invalid(
                Drift,
                $"can have at most {MaxTerms} terms, one for each category but the first. "
                    + $"Join some categories of {UserText.Quote(largest)}, or leave it out"
            );
        }

        foreach ((Column column, double[] cells, IReadOnlyList<string>? labels) in columns)
        {
            if (labels is not null && Doubt(column, labels, cells) is { } doubt)
                request.Warnings.Add($"{UserText.Quote(column.Name)} {doubt}");
        }

        return terms;
    }

    /// <summary>The covariates of a table's rows, given what was read from its drift columns.</summary>
    public double[][] Covariates(ColumnValues[] values, Table table, Work work) =>
        [
            .. _columns.SelectMany(
                (column, i) => column.Levels is { } levels ? Indicators(values[i], levels, table, work) : [values[i].Cells]
            ),
        ];

    /// <summary>The index among a column's levels of the one that is this number, or −1. It is 0 for a column of numbers.</summary>
    public int LevelOf(int column, double value) => _codes[column]?.AsSpan().IndexOf(value) ?? 0;

    /// <summary>Writes the covariates for a number in each column. False if one is missing, or is a category that no datum has.</summary>
    public bool TryEncode(ReadOnlySpan<double> values, Span<double> covariates)
    {
        covariates.Clear();
        for (int i = 0, term = 0; i < values.Length; term += _codes[i]?.Length - 1 ?? 1, i++)
        {
            int level = LevelOf(i, values[i]);
            if (!double.IsFinite(values[i]) || level < 0)
                return false;
            if (_codes[i] is null)
                covariates[term] = values[i];
            else if (level > 0)
                covariates[term + level - 1] = 1;
        }

        return true;
    }

    /// <summary>Why a column's categories may not be those that were meant, or null.</summary>
    private static string? Doubt(Column column, IReadOnlyList<string> labels, double[] cells)
    {
        (string Level, int Rows)[] levels = [.. cells.CountBy(number => number).Select(count => (labels[(int)count.Key], count.Value))];
        static bool StartsAsNumber(string level) => level.TrimStart('-', '<', '>') is [>= '0' and <= '9', ..];
        if (levels.Length == 1)
            return "has one category only, so it has no effect.";
        if (column.Kind != ColumnKind.Labels && levels.All(level => StartsAsNumber(level.Level)))
        {
            return $"was read as {levels.Length} categories, such as {UserText.Quote(levels[0].Level)}. "
                + $"For a slope, send plain numbers; else name it in {Categories.Name}.";
        }

        if (
            levels.CountBy(level => level.Level, StringComparer.OrdinalIgnoreCase).FirstOrDefault(spellings => spellings.Value > 1).Key is
            { } cased
        )
        {
            return $"has {UserText.Quote(cased)} in more than one letter case, and each is a category of its own.";
        }

        return levels.FirstOrDefault(level => level.Rows == 1).Level is { } lone
            ? $"has a category of one row, {UserText.Quote(lone)}, whose mean is only that row's value. Check its spelling."
            : null;
    }

    /// <summary>By value if they are all numbers, and otherwise by their characters' codes, which is the same on every machine.</summary>
    private static string[]? LevelsOf(IReadOnlyList<string>? labels, double[] cells)
    {
        if (labels is null)
            return null;
        // More than this are refused whatever their number.
        string[] levels = [.. cells.Distinct().Take(MaxTerms + 2).Select(number => labels[(int)number])];
        return
        [
            .. levels.All(level => Labels.ValueOf(level) is not null)
                ? levels.OrderBy(level => Labels.ValueOf(level)).ThenBy(level => level, StringComparer.Ordinal)
                : levels.Order(StringComparer.Ordinal),
        ];
    }

    private static double[][] Indicators(ColumnValues values, string[] levels, Table table, Work work)
    {
        (Column column, double[] cells, IReadOnlyList<string>? labels) = values;
        double[][] indicators = [.. levels.Skip(1).Select(_ => work.Allocate<double>(cells.Length, "The categories"))];
        Dictionary<string, int> indices = levels.Index().ToDictionary(level => level.Item, level => level.Index);
        for (int row = 0; row < cells.Length; row++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            string label = labels![(int)cells[row]];
            if (!indices.TryGetValue(label, out int level))
            {
                string known = string.Join(", ", levels.Take(MaxListedLevels).Select(name => UserText.Quote(name)));
                throw table.BadCell(
                    table.RowNumber(row),
                    column.Name,
                    $"no datum has the category {UserText.Quote(label)}, so its mean is unknown. "
                        + $"Leave the row out, or give it one of the data's {levels.Length}, such as {known}"
                );
            }

            if (level > 0)
                indicators[level - 1][row] = 1;
        }

        return indicators;
    }
}
