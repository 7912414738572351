using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>
/// A free anisotropy, searched as a symmetric matrix with trace 0: its eigenvectors are the axes, and its eigenvalues the logarithms
/// of their lengths. Angles have no meaning at isotropy and jump where two axes change places; these coordinates are smooth
/// everywhere, with isotropy at 0. Their length does not depend on north, and in the plane it is ln(1/ratio).
/// </summary>
internal sealed class LogMetricAxes(int part, int dimension) : AnisotropyAxes
{
    // Far enough for a ratio of about 1e-5.
    private const double Bound = 12;

    // The scales of the prior. It expects most fields to be less than three times as long as wide, but ground to be layered, by
    // anything up to hundreds to one, and its layers to dip somewhat. The axes that share a name share a prior.
    private static readonly (string Name, double Spread)[] Priors =
    [
        ("ratio", 0.6),
        ("ratio", 0.6),
        ("dip", 0.8),
        ("dip", 0.8),
        ("verticalRatio", 2.5),
    ];

    private static readonly double Third = 1 / Math.Sqrt(3);

    // Orthogonal matrices, whose squared entries each add up to 2. The first two lie in the plane.
    private static readonly double[][,] Basis =
    [
        new double[,]
        {
            { 1, 0, 0 },
            { 0, -1, 0 },
            { 0, 0, 0 },
        },
        new double[,]
        {
            { 0, 1, 0 },
            { 1, 0, 0 },
            { 0, 0, 0 },
        },
        new double[,]
        {
            { 0, 0, 1 },
            { 0, 0, 0 },
            { 1, 0, 0 },
        },
        new double[,]
        {
            { 0, 0, 0 },
            { 0, 0, 1 },
            { 0, 1, 0 },
        },
        new double[,]
        {
            { Third, 0, 0 },
            { 0, Third, 0 },
            { 0, 0, -2 * Third },
        },
    ];

    public override SearchAxis[] Axes { get; } =
    [
        .. Priors
            .Take(dimension == 2 ? 2 : 5)
            .Select(prior => new SearchAxis(part, prior.Name, AxisRole.Anisotropy, -Bound, Bound) { Spread = prior.Spread }),
    ];

    public override Anisotropy At(ReadOnlySpan<double> coordinates)
    {
        double[] weights = coordinates.ToArray();
        Evd<double> axes = Matrix<double>
            .Build.Dense(dimension, dimension, (i, j) => weights.Zip(Basis, (weight, matrix) => weight * matrix[i, j]).Sum() / 2)
            .Evd(Symmetricity.Symmetric);
        return Anisotropy.OfAxes(
            Enumerable.Range(0, dimension).Select(i => (axes.EigenVectors.Column(i).ToArray(), Math.Exp(axes.D[i, i])))
        );
    }

    public override double[] CoordinatesOf(Anisotropy anisotropy)
    {
        Vector<double>[] axes = [.. anisotropy.Axes().Select(Vector<double>.Build.DenseOfArray)];
        double Coordinate(Matrix<double> basis) =>
            Math.Log(anisotropy.Ratio) * (axes[1] * basis * axes[1]) + Math.Log(anisotropy.VerticalRatio) * (axes[2] * basis * axes[2]);
        return [.. Axes.Zip(Basis, (axis, basis) => axis.Clamp(Coordinate(Matrix<double>.Build.DenseOfArray(basis))))];
    }
}
