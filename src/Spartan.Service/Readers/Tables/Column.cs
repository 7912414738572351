namespace Spartan.Service.Readers;

internal enum ColumnKind
{
    Numbers,

    /// <summary>Labels if its first value is text, and otherwise numbers.</summary>
    NumbersOrLabels,
    Labels,

    /// <summary>One coordinate of the points that the column holds as well-known text.</summary>
    PointText,

    /// <summary>One coordinate of the table's own geometry, which is no column and has no name.</summary>
    Geometry,
}

/// <summary>A column to read.</summary>
/// <param name="Name">Its name, or its number from 1.</param>
/// <param name="NamedBy">The parameter that can name another column instead.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Axis">Which coordinate, where it holds points.</param>
internal sealed record Column(string Name, string NamedBy, ColumnKind Kind = ColumnKind.Numbers, int Axis = 0)
{
    public bool IsOfPoints => Kind is ColumnKind.PointText or ColumnKind.Geometry;

    public bool MayHoldLabels => Kind is ColumnKind.NumbersOrLabels or ColumnKind.Labels;
}

/// <summary>What was read from a column: numbers, or the numbers of its labels. NaN is a missing value.</summary>
internal sealed record ColumnValues(Column Column, double[] Cells, IReadOnlyList<string>? Labels = null);
