using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// The <see cref="FastSum"/> of a band-limited part. Its correlation oscillates at every distance, so a tree could use no box wider than a
/// wave, and would take nearly every pair point by point. Here the weights go to a lattice, are convolved there with the correlation, and
/// are interpolated to the targets.
/// </summary>
internal sealed unsafe class LatticeSum : IPartSum
{
    // In multiply-adds of a matrix product: for each node of the torus, for each node of a point's stencil, and for each of its factors.
    private const double TorusCost = 200,
        NodeCost = 8,
        FactorCost = 150;

    private readonly double _variance;
    private readonly SincLattice _lattice;
    private readonly RadialConvolution _convolution;
    private readonly (PointSet Points, int[] Order) _sources,
        _targets;

    private LatticeSum(RadialModel part, SincLattice lattice, PointSet sources, PointSet targets, CancellationToken cancellation)
    {
        (_variance, _lattice) = (part.Variance, lattice);
        _sources = (sources, lattice.OrderOf(sources));
        _targets = targets == sources ? _sources : (targets, lattice.OrderOf(targets));
        BatchFunction table = part.TabulatedTo(LongerTableEnd(part, lattice)).Table;
        _convolution = new RadialConvolution(lattice.Nodes, table, lattice.Step * part.TableScale, cancellation);
    }

    public double Cost =>
        TorusCost * RadialConvolution.TorusFor(_lattice.Nodes).Count
        + (NodeCost * Math.Pow(_lattice.Stencil, Dimension) + FactorCost * _lattice.Stencil * Dimension)
            * ((double)_sources.Points.Count + _targets.Points.Count);

    public double PlanBytes => RadialConvolution.HeldBytes(_lattice.Nodes);

    private int Dimension => _sources.Points.Dimension;

    public static bool Suits(RadialModel part) => part.RipplesOn && part.HasSpectrum && double.IsFinite(part.Spectrum.Cutoff);

    /// <summary>The most that making one, or a sum, may take for so many points. That allows them to be a few radians apart in the plane.</summary>
    public static double MaxWorkingBytes(double points) => (32 << 20) + 512 * points;

    /// <summary>Null if the points span so many waves that the lattice would not fit.</summary>
    public static LatticeSum? TryCreate(
        RadialModel part,
        PointSet sources,
        PointSet targets,
        double accuracy,
        CancellationToken cancellation
    )
    {
        PointSet from = part.Metric.Apply(sources, cancellation),
            to = targets == sources ? from : part.Metric.Apply(targets, cancellation);
        double points = from.Count + (to == from ? 0.0 : to.Count);
        if (
            SincLattice.Around([from, to], part.Spectrum.Cutoff / part.Length, accuracy, MaxWorkingBytes(points) / sizeof(double))
            is not { } lattice
        )
        {
            return null;
        }

        double workingBytes =
            sizeof(double) * lattice.Nodes.Count
            + RadialConvolution.WorkingBytes(lattice.Nodes)
            + (double)PolynomialTable.BytesPerUnit * LongerTableEnd(part, lattice);
        return workingBytes <= MaxWorkingBytes(points) && RadialConvolution.HeldBytes(lattice.Nodes) <= BoxPairs.MaxListBytes(points)
            ? new LatticeSum(part, lattice, from, to, cancellation)
            : null;
    }

    public void AddTo(double[] weights, double[] sums, CancellationToken cancellation)
    {
        using Scratch nodes = Scratch.Zeroed((long)_lattice.Nodes.Count);
        _lattice.Spread(_sources.Points, _sources.Order, weights, nodes.Pointer, cancellation);
        _convolution.Apply(nodes.Pointer, cancellation);
        _lattice.Interpolate(_targets.Points, _targets.Order, nodes.Pointer, _variance, sums, cancellation);
    }

    private static int LongerTableEnd(RadialModel part, SincLattice lattice)
    {
        Extent torus = RadialConvolution.TorusFor(lattice.Nodes);
        return part.LongerTableEnd(lattice.Step * double.Hypot(double.Hypot(torus.X, torus.Y), torus.Z) / 2, torus.Count / 2);
    }
}
