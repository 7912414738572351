using MathNet.Numerics.LinearAlgebra;

namespace Spartan.Numerics;

/// <summary>
/// Maximises g·s − ½·sᵀHs over a box that holds 0, for a small positive semidefinite H, by the active-set method: go towards the
/// maximum over the free coordinates, fix the first that meets its bound, and free any that would rather move inwards.
/// </summary>
internal static class BoxedQuadratic
{
    // Makes H definite. A direction of no curvature then runs to the box, if it has any slope.
    private const double RelativeRidge = 1e-10,
        AbsoluteRidge = 1e-14;

    // A coordinate is seldom fixed more than once. Every round gains, so stopping early still leaves a step uphill.
    private const int RoundsPerCoordinate = 4;

    public static Vector<double> Maximum(Vector<double> gradient, Matrix<double> curvature, double[] lower, double[] upper)
    {
        int size = gradient.Count;
        Matrix<double> definite = curvature.MapIndexed(
            (i, j, entry) => i == j ? Math.Abs(entry) * (1 + RelativeRidge) + AbsoluteRidge : entry,
            Zeros.Include
        );
        var step = Vector<double>.Build.Dense(size);
        bool[] isFixed = new bool[size];
        for (int round = 0; round < RoundsPerCoordinate * size; round++)
        {
            Vector<double> direction = Matrix<double>
                .Build.Dense(size, size, (i, j) => isFixed[i] || isFixed[j] ? (i == j ? 1 : 0) : definite[i, j])
                .Solve((gradient - definite * step).MapIndexed((i, slope) => isFixed[i] ? 0 : slope));
            double Room(int i) =>
                direction[i] == 0 ? double.PositiveInfinity : ((direction[i] > 0 ? upper[i] : lower[i]) - step[i]) / direction[i];
            int blocking = Enumerable.Range(0, size).MinBy(Room);
            double room = Room(blocking);
            if (double.IsNaN(room))
                break;
            step += Math.Clamp(room, 0, 1) * direction;
            if (room < 1)
            {
                (isFixed[blocking], step[blocking]) = (true, direction[blocking] > 0 ? upper[blocking] : lower[blocking]);
                continue;
            }

            Vector<double> slopes = gradient - definite * step;
            int inwards = Enumerable
                .Range(0, size)
                .FirstOrDefault(i => isFixed[i] && (slopes[i] > 0 ? step[i] < upper[i] : step[i] > lower[i]), -1);
            if (inwards < 0)
                break;
            isFixed[inwards] = false;
        }

        return step;
    }
}
