using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>What a construction, or a part of one, takes. The coefficients are rough, since time only orders the candidates.</summary>
/// <param name="Nanoseconds">On one core, to build it and draw a few fields.</param>
/// <param name="BuildBytes">The most memory that building it takes.</param>
/// <param name="DrawBytes">The most memory that holding it and drawing take.</param>
internal readonly record struct Cost(double Nanoseconds, double BuildBytes, double DrawBytes)
{
    /// <summary>Keeps every array within one int of elements.</summary>
    public const double MaxElements = 1 << 30;

    // A fixed number, so that the plan does not depend on how many realisations a request asks for.
    private const double Draws = 3;

    public static Cost Impossible { get; } = new(double.PositiveInfinity, double.PositiveInfinity, double.PositiveInfinity);

    public double PeakBytes => Math.Max(BuildBytes, DrawBytes);

    public static Cost operator +(Cost a, Cost b) =>
        new(a.Nanoseconds + b.Nanoseconds, a.BuildBytes + b.BuildBytes, a.DrawBytes + b.DrawBytes);

    public static Cost OfMatrix(double cells) =>
        cells > ExactLayer.MaxPoints
            ? Impossible
            : new(cells * cells * (cells / 150 + 2 + Draws / 4), Cholesky.Bytes(cells), Cholesky.Bytes(cells));

    public static Cost OfLagTable(Extent table) =>
        table.Count > MaxElements ? Impossible : new(2 * table.Count, 8 * (table.Count + table.X + table.Rows), 0);

    public static Cost OfTorus(Torus torus, Extent cells, Extent? aliases)
    {
        // A single line has no batch to fill the vector lanes with.
        double perCell = torus.Size.Rows == 1 ? 15 : 2;
        double terms = aliases is { } each ? (2.0 * each.X + 1) * (2 * each.Y + 1) * (2 * each.Z + 1) : 0;
        double transforms = perCell * torus.Size.Count * (Draws + 1) + 2e4 * Draws,
            weights = torus.Length * (4 + 20 * terms);
        return new(
            transforms + weights,
            16.0 * torus.Length + RealFft.Bytes(torus.Size, torus.Stored),
            8.0 * torus.Length + RealFft.Bytes(torus.Size, cells)
        );
    }

    public static Cost OfWaves(WaveQuadrature quadrature, int dimension, Extent cells, Extent table)
    {
        double sums = Draws + table.Count / cells.Count,
            time = 0,
            bytes = 0,
            chords = 1,
            longestChords = 1;
        for (int axis = 0; axis < dimension; axis++)
        {
            // Chords are shorter away from the centre. Each is summed along its axis, for every row of the later axes.
            double longest = quadrature.CountAlong(axis),
                typical = axis == 0 ? longest : 0.7 * longest,
                padded = typical + WaveLine.Group / 2;
            double rows =
                axis == 0 ? cells.Rows
                : axis == 1 ? cells.Z
                : 1;
            double perRow = padded * (2 + 0.05 * cells[axis]) + 1.5 * cells[axis];
            time += sums * chords * (300 + rows * perRow);
            if (axis == dimension - 1)
                time += chords * padded * (3 * Draws + 60 / Math.Pow(2, axis));

            double amplitudeRows = axis == 0 ? table.Rows : table.Z * Cores.Count;
            bytes += 16 * (longest + WaveLine.Group) * (longestChords + amplitudeRows);
            chords *= 2 * typical;
            longestChords *= longest;
        }

        return new(time, bytes, bytes);
    }
}
