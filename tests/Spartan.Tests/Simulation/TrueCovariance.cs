namespace Spartan.Tests.Simulation;

/// <summary>
/// The covariance of a plan on a grid that is too large for <see cref="LinearMap"/>, at chosen lags. It is summed wave by wave from
/// the amplitudes that a draw uses, with none of the transforms, recurrences or tables that the planner measures its error by.
/// </summary>
internal static unsafe class TrueCovariance
{
    /// <summary>Checks the plan of one radial model against its reported error, and that against the tolerance.</summary>
    public static void Verify(RadialModel model, Grid grid, FieldPlan plan, double tolerance)
    {
        double reported = plan.CovarianceError!.Value;
        Assert.InRange(reported, 0, tolerance);
        Grid places = grid.AtOrigin();
        double[] wanted = model.Matrix(new PointSet(places.Point(0), grid.Dimension), places);
        foreach (int cell in CellsToCheck(grid))
        {
            Extent lag = new(cell % grid.Size.X, cell / grid.Size.X % grid.Size.Y, cell / grid.Size.X / grid.Size.Y);
            var sum = (SumPlan)plan;
            double covariance = sum.Terms.Sum(term =>
                term switch
                {
                    TorusTerm torus => OfTorus(torus, lag),
                    QuadratureTerm quadrature => OfRule(
                        quadrature.Rule,
                        model.Metric.Apply(new PointSet(places.Point(cell), grid.Dimension), default).Point(0)
                    ),
                    _ => OfFactor((ExactTerm)term, grid.Count, cell),
                }
            );
            Near.Equal(
                wanted[cell],
                covariance + (cell == 0 ? sum.WhiteVariance : 0),
                reported * model.Variance,
                context: $"{plan.Construction} at {lag}"
            );
        }
    }

    /// <summary>
    /// Errors peak at lag 0 and at the edges, so: the first cell, its neighbour, the end of its row, the last, and two more.
    /// </summary>
    private static int[] CellsToCheck(Grid grid) =>
        [0, 1, grid.Size.X - 1, grid.Count - 1, grid.Count - grid.Size.X, new Random(grid.Count).Next(grid.Count)];

    private static double OfTorus(TorusTerm term, Extent lag)
    {
        Extent size = term.Torus.Size;
        double Turns(int axis, int frequency) => (double)((long)frequency * lag[axis] % size[axis]) / size[axis];

        (double Sin, double Cos)[] alongX = [.. Enumerable.Range(0, size.X / 2 + 1).Select(kx => double.SinCosPi(2 * Turns(0, kx)))];
        double sum = 0;
        for (int row = 0; row < size.Rows; row++)
        {
            (int kz, int ky) = Math.DivRem(row, size.Y);
            (double sin, double cos) = double.SinCosPi(2 * (Turns(1, ky) + Turns(2, kz)));
            double* amplitudes = term.Amplitudes.Pointer + term.Torus.RowStart(ky, kz);
            double ofRow = 0;
            for (int kx = 0; kx < alongX.Length; kx++)
            {
                // The real transform doubles every column that is not its own mirror image.
                double amplitude = (kx == 0 || 2 * kx == size.X ? 1 : 2) * amplitudes[kx];
                ofRow += amplitude * amplitude * (alongX[kx].Cos * cos - alongX[kx].Sin * sin);
            }

            sum += ofRow;
        }

        GC.KeepAlive(term);
        return sum;
    }

    private static double OfRule(QuadratureRule rule, double[] lag) =>
        (lag.Length == 1 ? rule.Weights : rule.Inner.Select(inner => OfRule(inner, lag[1..])))
            .Select((weight, i) => weight * double.CosPi(2 * rule.Frequencies[i] * lag[0]))
            .Sum();

    /// <summary>The factor is triangular, so the first cell depends on the first normal alone.</summary>
    private static double OfFactor(ExactTerm term, int count, int cell)
    {
        using var column = new Scratch(count);
        term.Draw(new LinearMap.UnitNoise { One = (0, 0) }, 0, column.Pointer, add: false, default);
        return column.Pointer[0] * column.Pointer[cell];
    }
}
