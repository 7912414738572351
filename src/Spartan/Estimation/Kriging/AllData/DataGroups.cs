using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// The data as a tree of groups, under the model's anisotropy. Seen from afar, a group tells about as much as one datum at its centre
/// that has the noise of their mean. A variance depends only on where the data are and how noisy, so such data can stand in for them.
/// </summary>
internal sealed class DataGroups
{
    // Exact data count as having this share of the sill as noise, so that they have a weight, and no two groups are quite the same.
    private const double MinNoiseShare = 1e-9;

    // A group's centre is moved by this share of its radius, lest it fall on a datum of a lattice and share that one's nugget.
    private const double CentreShift = 1e-4;

    private readonly KrigingSetup _setup;

    // For each group, the weighted means of its coordinates and of its trend terms.
    private readonly double[] _means;
    private readonly int _rowLength;

    public DataGroups(KrigingSetup setup, GramMatrix trendInformation, CancellationToken cancellation)
    {
        (_setup, TrendInformation, _rowLength) = (setup, trendInformation, setup.Model.Dimension + setup.Basis.Terms);
        RadialModel[] parts = setup.Model.Parts;
        HasSeveralMetrics = parts.Any(part => part.Metric.DistortionOf(parts[0].Metric) > 1 + 1e-9);
        Metric = HasSeveralMetrics ? Metric.Joint(parts.Select(part => (part.Metric, part.Length))) : setup.Model.LeadingMetric;
        Parts =
        [
            .. from part in parts
            let seen = HasSeveralMetrics ? part.Metric.After(Metric, setup.Model.Dimension) : (Metric: Metric.Identity, Stretch: 1)
            select (part, seen.Metric, seen.Stretch),
        ];
        double Precision(int datum) => 1 / (setup.Model.Nugget + setup.ErrorAt(datum) + MinNoiseShare * setup.Model.Sill);
        Tree = new BallTree(Metric.Apply(setup.Data.Sites, cancellation), Precision, cancellation);
        _means = new double[(setup.Data.Count - 1L) * _rowLength];
        Span<double> one = stackalloc double[_rowLength],
            other = stackalloc double[_rowLength];
        for (int group = setup.Data.Count; group < 2 * setup.Data.Count - 1; group++)
        {
            cancellation.Poll(group);
            (int first, int second) = Tree.Halves(group);
            WriteMeans(first, one);
            WriteMeans(second, other);
            for (int i = 0; i < _rowLength; i++)
            {
                _means[(long)(group - setup.Data.Count) * _rowLength + i] = Tree.Mean(group, first, one[i], other[i]);
            }
        }
    }

    /// <summary>The model's anisotropy. Where its parts disagree, this is one under which a small group is small for each of them.</summary>
    public Metric Metric { get; }

    /// <summary>The model's parts, each with its metric in the tree's coordinates, and the most that this lengthens a lag.</summary>
    public (RadialModel Model, Metric Metric, double Stretch)[] Parts { get; }

    public bool HasSeveralMetrics { get; }

    public BallTree Tree { get; }

    public GramMatrix TrendInformation { get; }

    public static double Bytes(KrigingSetup setup) =>
        (BallTree.BytesPerPoint(setup.Model.Dimension) + sizeof(double) * (2.0 * setup.Model.Dimension + setup.Basis.Terms))
        * setup.Data.Count;

    /// <summary>A datum's own number; for a group, a number beyond those of the data.</summary>
    public int MemberOf(int node) => Tree.IsPoint(node) ? Tree.Order[node] : node;

    /// <summary>The system of some nodes, which must be in the order of their members' numbers.</summary>
    public DenseSystem SystemOf(int[] nodes, Cholesky storage, CancellationToken cancellation)
    {
        int dimension = _setup.Model.Dimension;
        double[] rows = new double[nodes.Length * _rowLength];
        for (int i = 0; i < nodes.Length; i++)
        {
            WriteMeans(nodes[i], rows.AsSpan(i * _rowLength, _rowLength));
            rows[i * _rowLength] += CentreShift * Tree.Radius(nodes[i]) / Metric.StepLength(0);
        }

        // The model's nugget is on the diagonal already, and a mean has less of it. Rows at one place share theirs.
        double NoiseAt(int i) =>
            Tree.IsPoint(nodes[i])
                ? _setup.ErrorAt(Tree.Order[nodes[i]])
                : 1 / Tree.Weight(nodes[i])
                    - (Tree.Radius(nodes[i]) == 0 ? _setup.Model.Nugget / Tree.PointsOf(nodes[i]).Length : _setup.Model.Nugget);
        return DenseSystem.ForVariances(
            _setup,
            Selection.Of(Array.ConvertAll(nodes, MemberOf)),
            PointSet.Of(nodes.Length, dimension, (i, point) => rows.AsSpan(i * _rowLength, dimension).CopyTo(point), cancellation),
            NoiseAt,
            (i, terms) => rows.AsSpan(i * _rowLength + dimension, _rowLength - dimension).CopyTo(terms),
            TrendInformation,
            storage,
            cancellation
        );
    }

    private void WriteMeans(int node, Span<double> row)
    {
        if (!Tree.IsPoint(node))
        {
            _means.AsSpan((node - _setup.Data.Count) * _rowLength, _rowLength).CopyTo(row);
            return;
        }

        _setup.Data.Sites.GetPoint(Tree.Order[node], row);
        _setup.Basis.Evaluate(_setup.Data.Sites, _setup.Data.Covariates, Tree.Order[node], row[_setup.Model.Dimension..]);
    }
}
