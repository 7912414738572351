using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The grid that is drawn, whose cells include those of an inner grid. A few cells stand for the whole field at a site only if they
/// surround it, and are close enough to follow the model. So the inner grid is padded to cover the sites within the model's reach,
/// and refined, as far as an allowance of cells for each site goes. All the sizes here are empirical.
/// </summary>
internal sealed unsafe class DrawnGrid
{
    // The cells that may be added, for each site and in all. They keep the cost linear, and a large grid with few sites as it is.
    private const double CellsPerSite = 64,
        MaxAddedCells = 1 << 22;

    // Sites are covered out to the lag at which the correlation falls to this.
    private const double ReachCorrelation = 0.01;

    // Cells are close enough if 1 − ρ between neighbours is below these. Other rough fields gain nothing from closer ones.
    private const double SmoothSemivariance = 0.03,
        FiniteRangeSemivariance = 0.1;

    // The share of a margin that is kept each time that there are too many cells.
    private const double MarginShrinkage = 0.9;

    // The drawn cells in a step of the inner grid, and those before its first cell.
    private readonly Extent _refinement,
        _start;

    /// <summary>The inner grid as it is.</summary>
    public DrawnGrid(Grid inner) => (Inner, Grid, _refinement) = (inner, inner, Extent.Of(_ => 1));

    private DrawnGrid(Grid inner, Extent refinement, Extent start, Extent size)
    {
        (Inner, _refinement, _start) = (inner, refinement, start);
        double Step(int axis) => inner.Step(axis) / refinement[axis];
        double Origin(int axis) => inner.Centre(axis, 0) - start[axis] * Step(axis);
        int? Cells(int axis) => axis < inner.Dimension ? size[axis] : null;
        Grid = new Grid(size.X, Cells(1), Cells(2), Step(0), Step(1), Step(2), Origin(0), Origin(1), Origin(2));
    }

    public Grid Inner { get; }

    public Grid Grid { get; }

    public bool IsEnlarged => Grid != Inner;

    public static DrawnGrid For(CovarianceModel model, Grid inner, PointSet sites)
    {
        double maxCells = inner.Count + Math.Min(MaxAddedCells, CellsPerSite * sites.Count);
        (double Before, double After)[] margins = [.. Enumerable.Range(0, 3).Select(axis => Margin(model, inner, sites, axis))];
        int[] refinement = [1, 1, 1];
        double Padding(int axis, double margin) => Math.Floor(margin * refinement[axis]);
        double Along(int axis) =>
            Padding(axis, margins[axis].Before) + (inner.Size[axis] - 1.0) * refinement[axis] + 1 + Padding(axis, margins[axis].After);
        double Cells() => Along(0) * Along(1) * Along(2);

        // The widest margins give way first, since the nearest sites matter most.
        double widest = Math.Min(maxCells, margins.Max(margin => Math.Max(margin.Before, margin.After)));
        while (Cells() > maxCells)
        {
            widest *= MarginShrinkage;
            margins = Array.ConvertAll(margins, margin => (Math.Min(margin.Before, widest), Math.Min(margin.After, widest)));
        }

        double Coarseness(int axis) =>
            model.Parts.Max(part =>
                Smoothness.Semivariance(part, axis, inner.Step(axis) / refinement[axis]) / ResolvedSemivariance(part, inner)
            );
        while (Enumerable.Range(0, inner.Dimension).MaxBy(Coarseness) is var axis && Coarseness(axis) > 1)
        {
            if (++refinement[axis] > Smoothness.FinestDivision || Cells() > maxCells)
            {
                refinement[axis]--;
                break;
            }
        }

        return Cells() == inner.Count
            ? new DrawnGrid(inner)
            : new DrawnGrid(
                inner,
                Extent.Of(axis => refinement[axis]),
                Extent.Of(axis => (int)Padding(axis, margins[axis].Before)),
                Extent.Of(axis => (int)Along(axis))
            );
    }

    /// <summary>The sites, with those on inner cells given the drawn grid's coordinates for them, which may round differently.</summary>
    public PointSet Snap(PointSet sites, CancellationToken cancellation) =>
        PointSet.Of(
            sites.Count,
            sites.Dimension,
            (i, point) =>
            {
                sites.GetPoint(i, point);
                if (Inner.CellAt(point) is >= 0 and int cell)
                    Grid.GetPoint(RowStart(cell / Inner.Size.X) + cell % Inner.Size.X * _refinement.X, point);
            },
            cancellation
        );

    /// <summary>Copies the values at the inner cells out of a field on the drawn grid.</summary>
    public void CopyInner(double* onGrid, double* onInner, CancellationToken cancellation)
    {
        for (int row = 0, cell = 0; row < Inner.Size.Rows; row++)
        {
            double* values = onGrid + RowStart(row);
            for (int x = 0; x < Inner.Size.X; x++, cell++)
            {
                cancellation.Poll(cell);
                onInner[cell] = values[x * _refinement.X];
            }
        }
    }

    /// <summary>The inner cells to add at each end of an axis: past the furthest site, unless that is beyond the model's reach.</summary>
    private static (double Before, double After) Margin(CovarianceModel model, Grid inner, PointSet sites, int axis)
    {
        if (axis >= inner.Dimension)
            return (0, 0);
        double Reach(GridProblem problem) => problem.Cells(axis, problem.Reach(ReachCorrelation));
        double Covering(double overhang) =>
            overhang <= 0 ? 0 : Math.Min(Math.Ceiling(overhang / inner.Step(axis)), model.Parts.Max(part => Reach(new(part, inner))));

        (double minimum, double maximum) = sites.Bounds(axis);
        return (Covering(inner.Centre(axis, 0) - minimum), Covering(maximum - inner.Centre(axis, inner.Size[axis] - 1)));
    }

    private static double ResolvedSemivariance(RadialModel part, Grid inner) =>
        Smoothness.IsDifferentiable(part, inner) ? SmoothSemivariance
        : Smoothness.HasFiniteRange(part) ? FiniteRangeSemivariance
        : double.PositiveInfinity;

    /// <summary>The drawn cell that is the first of a row of the inner grid.</summary>
    private int RowStart(int innerRow)
    {
        (int z, int y) = Math.DivRem(innerRow, Inner.Size.Y);
        return ((_start.Z + z * _refinement.Z) * Grid.Size.Y + _start.Y + y * _refinement.Y) * Grid.Size.X + _start.X;
    }
}
