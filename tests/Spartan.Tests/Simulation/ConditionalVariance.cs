using System.Numerics.Tensors;

namespace Spartan.Tests.Simulation;

/// <summary>
/// The variances of conditional block means, as a generator gives them and as the textbook does. A conditional field differs from
/// kriging's estimate by the unconditional field's error of kriging, which is linear in the field at the cells and the sites.
/// </summary>
internal static unsafe class ConditionalVariance
{
    // A block's side is the grid's over each of these, and so the last are single cells.
    private static readonly int[] Divisions = [1, 2, 6, int.MaxValue];

    private const int BlocksOfEachSize = 10,
        MaxInputs = 20_000;

    /// <summary>The generator's variance over the textbook's, for blocks of each size in the corners and at random.</summary>
    /// <param name="field">The generator.</param>
    /// <param name="model">Its model.</param>
    /// <param name="layout">How the targets are numbered.</param>
    /// <param name="places">The targets followed by the sites.</param>
    /// <param name="error">The variance of the errors of measurement.</param>
    public static (int Cells, double Ratio)[] Ratios(
        ExtendedJointField field,
        CovarianceModel model,
        Grid layout,
        Locations places,
        double error
    )
    {
        int[][] blocks = [.. Blocks(layout)];
        double[] covariance = model.Matrix(places);
        double[][] contrasts = KrigingErrors(blocks, covariance, layout.Count, places.Count, error);
        double[] drawn = new double[blocks.Length],
            onGrid = new double[field.Plan.Count],
            values = new double[places.Count];
        void Add(Noise noise)
        {
            fixed (
                double* grid = onGrid,
                    targets = values
            )
            {
                ((SumPlan)field.Plan).Draw(noise, grid, default);
                field.Extend(noise, grid, targets, targets + layout.Count, default);
            }

            for (int b = 0; b < blocks.Length; b++)
                drawn[b] += Math.Pow(TensorPrimitives.Dot<double>(contrasts[b], values), 2);
        }

        Assert.True(LinearMap.ForEachInput(Add, MaxInputs), "The generator has too many inputs to be quick.");
        return
        [
            .. contrasts.Select(
                (contrast, b) =>
                {
                    double measured = error * TensorPrimitives.SumOfSquares<double>(contrast.AsSpan(layout.Count)),
                        textbook =
                            measured
                            + contrast
                                .Select(
                                    (weight, i) =>
                                        weight * TensorPrimitives.Dot<double>(contrast, covariance.AsSpan(i * places.Count, places.Count))
                                )
                                .Sum();
                    return (blocks[b].Length, (drawn[b] + measured) / textbook);
                }
            ),
        ];
    }

    private static IEnumerable<int[]> Blocks(Grid layout)
    {
        var random = new Random(1);
        foreach (int division in Divisions)
        {
            Extent size = Extent.Of(axis => Math.Max(1, layout.Size[axis] / division));
            for (int block = 0; block < (division == 1 ? 1 : BlocksOfEachSize); block++)
            {
                int Start(int axis, int last) => block < 1 << layout.Dimension ? (block >> axis & 1) * last : random.Next(last + 1);
                int[][] along =
                [
                    .. Enumerable
                        .Range(0, 3)
                        .Select(axis => Enumerable.Range(Start(axis, layout.Size[axis] - size[axis]), size[axis]).ToArray()),
                ];
                yield return
                [
                    .. from z in along[2] from y in along[1] from x in along[0] select (z * layout.Size.Y + y) * layout.Size.X + x,
                ];
            }
        }
    }

    /// <summary>For each block, the weights of its mean at the targets, and less those of ordinary kriging at the sites.</summary>
    private static double[][] KrigingErrors(int[][] blocks, double[] covariance, int targets, int places, double error)
    {
        int sites = places - targets,
            ones = blocks.Length,
            columns = LaneMath.RoundUp(ones + 1, MatrixProduct.ColumnGroup);
        void WriteRow(int row, double* values)
        {
            covariance.AsSpan((targets + row) * places + targets, row + 1).CopyTo(new Span<double>(values, row + 1));
            values[row] += error;
        }

        var factor = new Cholesky(sites);
        Assert.True(factor.TryFactor(WriteRow, pivotFloor: 0, default));
        double[] solved = new double[sites * columns];
        for (int site = 0; site < sites; site++)
        {
            for (int b = 0; b < blocks.Length; b++)
                solved[site * columns + b] = blocks[b].Average(cell => covariance[(targets + site) * places + cell]);
            solved[site * columns + ones] = 1;
        }

        fixed (double* panel = solved)
        {
            factor.Solve(new MatrixView(panel, columns), columns);
            factor.SolveTransposed(new MatrixView(panel, columns), columns);
        }

        double Sum(int column) => Enumerable.Range(0, sites).Sum(site => solved[site * columns + column]);
        return
        [
            .. blocks.Select(
                (block, b) =>
                {
                    double[] contrast = new double[places];
                    foreach (int cell in block)
                        contrast[cell] = 1.0 / block.Length;
                    double multiplier = (1 - Sum(b)) / Sum(ones);
                    for (int site = 0; site < sites; site++)
                        contrast[targets + site] = -solved[site * columns + b] - multiplier * solved[site * columns + ones];
                    return contrast;
                }
            ),
        ];
    }
}
