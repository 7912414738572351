using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// What a construction, or a part of one, takes. The bytes are counted from its arrays. The times are empirical and rough, since
/// they only order the candidates; but that order decides which field a seed gives, so they are not to be tuned.
/// </summary>
/// <param name="Nanoseconds">On one core, to build it and draw a few fields.</param>
/// <param name="BuildBytes">The most memory that building it takes.</param>
/// <param name="DrawBytes">The most memory that holding it and drawing take.</param>
internal readonly record struct Cost(double Nanoseconds, double BuildBytes, double DrawBytes)
{
    // A fixed number, so that the plan does not depend on how many realisations a request asks for.
    private const double Draws = 3;

    // Nanoseconds to evaluate one covariance from the model's table.
    private const double PerCovariance = 2;

    // Of a matrix's n² entries, each takes n/150 nanoseconds to factor, and this many in each draw.
    private const double FactorSpeed = 150,
        PerEntryDrawn = 0.25;

    // Nanoseconds for a torus. A single line is slower for each cell, as it has no batch to fill the vector lanes with.
    private const double PerCellTransformed = 2,
        PerCellOfSingleLine = 15,
        PerTorusDraw = 2e4,
        PerWeight = 4,
        PerSpectrumValue = 20;

    // Nanoseconds to sum a quadrature: for a section; on each of its lines, for a wave and for a cell; and for a wave at a cell.
    private const double PerSection = 300,
        PerWaveOfLine = 2,
        PerCellOfLine = 1.5,
        PerWaveAtCell = 0.05;

    // Nanoseconds for a node of the last axis: its normals in each draw, and its weight.
    private const double PerNodeDrawn = 3,
        PerNodeWeighed = 60;

    // Sections are shorter away from the centre of the band; this is their mean length as a share of the longest.
    private const double TypicalSection = 0.7;

    public static Cost Impossible { get; } = new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    public double PeakBytes => Math.Max(BuildBytes, DrawBytes);

    public static Cost operator +(Cost a, Cost b) =>
        new(a.Nanoseconds + b.Nanoseconds, a.BuildBytes + b.BuildBytes, a.DrawBytes + b.DrawBytes);

    public static Cost OfMatrix(double cells)
    {
        double perEntry = cells / FactorSpeed + PerCovariance + Draws * PerEntryDrawn;
        return cells > ExactTerm.MaxPoints ? Impossible : new(cells * cells * perEntry, Cholesky.Bytes(cells), Cholesky.Bytes(cells));
    }

    public static Cost OfLagTable(GridProblem problem, Extent lags)
    {
        Extent table = LagTable.Stored(lags, problem.IsSheared);
        return table.Count > Torus.MaxElements
            ? Impossible
            : new(PerCovariance * table.Count, LagTable.Bytes([problem.Model], problem.Grid, lags, problem.IsSheared), 0);
    }

    /// <summary>A torus that samples a spectrum with these aliases, or with none given embeds a covariance.</summary>
    public static Cost OfTorus(Torus torus, Extent cells, Extent? aliases = null)
    {
        double perCell = torus.Size.Rows == 1 ? PerCellOfSingleLine : PerCellTransformed;
        double valuesPerWeight = aliases is { } each ? (2.0 * each.X + 1) * (2 * each.Y + 1) * (2 * each.Z + 1) : 0;
        // Building takes one transform. A sampled spectrum holds its covariance beside the weights.
        double transforms = perCell * torus.Size.Count * (Draws + 1) + PerTorusDraw * Draws,
            weights = torus.Length * (PerWeight + PerSpectrumValue * valuesPerWeight);
        return new(
            transforms + weights,
            (aliases is null ? 8.0 : 16.0) * torus.Length + torus.TransformBytes,
            8.0 * torus.Length + RealFft.Bytes(torus.Size, cells)
        );
    }

    /// <summary>A quadrature that is summed over the grid for each draw, and once over a box of lags for its covariance.</summary>
    public static Cost OfQuadrature(BandQuadrature quadrature, GridProblem problem, Extent lags, CancellationToken cancellation)
    {
        Extent cells = problem.Grid.Size,
            table = LagTable.Stored(lags, problem.IsSheared);
        double sums = Draws + table.Count / cells.Count,
            time = 0,
            bytes = 0,
            sectionsSummed = 1,
            maxSectionsHeld = 1;
        for (int axis = 0; axis < problem.Grid.Dimension; axis++)
        {
            bool isLast = axis == problem.Grid.Dimension - 1;
            double longest = quadrature.CountAlong(axis, cancellation),
                typical = axis == 0 ? longest : TypicalSection * longest,
                padded = typical + SinusoidSum.Group / 2;
            double perLine = padded * (PerWaveOfLine + PerWaveAtCell * cells[axis]) + PerCellOfLine * cells[axis];
            time += sums * sectionsSummed * (PerSection + cells.CountAfter(axis) * perLine);
            // A section is summed for a cosine and a sine of each earlier axis, but weighed only once.
            if (isLast)
                time += sectionsSummed * padded * (PerNodeDrawn * Draws + PerNodeWeighed / Math.Pow(2, axis));

            // A node holds a frequency and a weight, and on each line being summed two amplitudes. Later axes run on every core.
            double lines = axis == 0 ? table.Rows : table.Z * Cores.Count;
            bytes += 16 * (longest + SinusoidSum.Group) * (maxSectionsHeld + lines);
            if (!isLast)
                bytes += 8 * Math.Min(longest, QuadratureSum.NodesInPiece * (axis == 0 ? Cores.Count : 1)) * lines;
            sectionsSummed *= 2 * typical;
            maxSectionsHeld *= longest;
        }

        return new(time, bytes, bytes);
    }
}
