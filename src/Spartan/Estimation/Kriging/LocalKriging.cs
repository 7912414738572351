using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Kriging of each target from its nearest data, in memory that does not grow with the number of targets.</summary>
internal sealed unsafe class LocalKriging : Kriging
{
    private const int Width = NeighbourSystems.Width;

    private readonly KdTree _tree;
    private readonly int _capacity;

    public LocalKriging(KrigingSetup setup, MemoryBudget memory)
        : base(setup)
    {
        _capacity = Math.Min(setup.Data.Count, Math.Min(setup.Options.Neighbors ?? int.MaxValue, KrigingOptions.MaxNeighbors));
        if (setup.Options.Neighbors > _capacity && setup.Data.Count > _capacity)
            throw TooManyNeighbours("neighbors is more than");
        memory.Reserve(NeighbourSystems.Bytes(_capacity, 3 + setup.Basis.Terms) * Cores.Count, "Kriging with this many neighbors");
        _tree = new KdTree(setup.Data.Sites, setup.Data.Count);
    }

    /// <summary>Takes a solved target. Its weights are those of one lane, and belong to the data with these numbers.</summary>
    private delegate void Consumer(int target, NeighbourSystems systems, int lane, ReadOnlySpan<int> data, bool atDatum);

    internal override void AddInterpolated(
        KrigingTargets targets,
        MatrixView values,
        int sets,
        double* fields,
        CancellationToken cancellation
    ) =>
        Solve(
            targets,
            leaveOut: false,
            (target, systems, lane, data, _) =>
            {
                for (int set = 0; set < sets; set++)
                {
                    double sum = IsDetermined(systems, lane) ? 0 : double.NaN;
                    for (int i = 0; i < data.Length; i++)
                        sum += systems.Weight(lane, i) * values.Row(data[i])[set];
                    fields[(long)set * targets.Count + target] += sum;
                }
            },
            cancellation
        );

    private protected override void Predict(KrigingTargets targets, double* estimate, double* variance, CancellationToken cancellation) =>
        Solve(targets, leaveOut: false, Estimator(estimate, variance), cancellation);

    private protected override void LeaveOneOut(double* estimate, double* variance, CancellationToken cancellation) =>
        Solve(new KrigingTargets(Setup.Data.Sites, Setup.Data.Covariates), leaveOut: true, Estimator(estimate, variance), cancellation);

    private static bool IsDetermined(NeighbourSystems systems, int lane) =>
        systems.Count(lane) > 0 && !double.IsNaN(systems.Variance(lane));

    private static LimitExceededException TooManyNeighbours(string cause) =>
        new("maxNeighbors", Invariant($"{cause} maxNeighbors ({KrigingOptions.MaxNeighbors}). Give fewer neighbors, such as 32."));

    private Consumer Estimator(double* estimate, double* variance) =>
        (target, systems, lane, data, atDatum) =>
        {
            double[] values = Setup.Data.Observed;
            double sum = 0,
                level = Setup.Mean;
            for (int i = 0; i < data.Length; i++)
                sum += systems.Weight(lane, i) * (values[data[i]] - level);
            (estimate[target], variance[target]) =
                atDatum && Setup.ReturnsData ? (values[data[0]], 0)
                : IsDetermined(systems, lane) ? (level + sum, Math.Max(0, systems.Variance(lane)))
                : (double.NaN, double.NaN);
        };

    private void Solve(KrigingTargets targets, bool leaveOut, Consumer consume, CancellationToken cancellation) =>
        Cores.ForRanges(
            targets.Count,
            _capacity <= 64 ? 1024 : 64,
            (start, count) =>
            {
                using var systems = new NeighbourSystems(Setup.Model, Setup.Options.MeasurementError, _capacity, Setup.Basis.Terms);
                var search = new Search(this, leaveOut);
                Span<int> data = stackalloc int[Width * _capacity];
                Span<bool> atDatum = stackalloc bool[Width];
                Span<double> variables = stackalloc double[Setup.Basis.Variables];
                for (int first = start; first < start + count; first += Width)
                {
                    int lanes = Math.Min(Width, start + count - first);
                    systems.Clear();
                    for (int lane = 0; lane < lanes; lane++)
                    {
                        TrendBasis.ReadVariables(targets.Places, targets.Drift, first + lane, variables);
                        Span<int> chosen = search.Choose(
                            variables[..Setup.Model.Dimension],
                            first + lane,
                            data.Slice(lane * _capacity, _capacity)
                        );
                        atDatum[lane] = Fill(systems, lane, variables, chosen);
                    }

                    if (!systems.TrySolve(KrigingSetup.PivotFloor))
                        throw Setup.Singular();
                    for (int lane = 0; lane < lanes; lane++)
                        consume(first + lane, systems, lane, data.Slice(lane * _capacity, systems.Count(lane)), atDatum[lane]);
                }
            },
            cancellation
        );

    /// <summary>Sets up one lane, with the trend centred on its target, and tells whether the nearest datum is at the target.</summary>
    private bool Fill(NeighbourSystems systems, int lane, ReadOnlySpan<double> target, ReadOnlySpan<int> data)
    {
        Span<double> variables = stackalloc double[target.Length],
            terms = stackalloc double[Setup.Basis.Terms];
        systems.Add(lane, target, Setup.Data.Sites, data);
        terms.Fill(1);
        for (int i = 0; i < data.Length; i++)
        {
            if (terms.Length > 1)
            {
                TrendBasis.ReadVariables(Setup.Data.Sites, Setup.Data.Covariates, data[i], variables);
                Setup.Basis.Evaluate(variables, target, terms);
            }

            systems.SetTrend(lane, i, terms);
        }

        if (data.IsEmpty)
            return false;
        Setup.Data.Sites.GetPoint(data[0], variables);
        return variables[..Setup.Model.Dimension].SequenceEqual(target[..Setup.Model.Dimension]);
    }

    /// <summary>Chooses the data of one target after another.</summary>
    private sealed class Search(LocalKriging kriging, bool leaveOut)
    {
        // Without a count, one more than the capacity shows that the radius holds too many.
        private readonly Neighbours _found = new(
            kriging._capacity + (leaveOut ? 1 : 0) + (kriging.Setup.Options.Neighbors is null ? 1 : 0)
        );
        private readonly double[] _previous = new double[kriging.Setup.Model.Dimension];
        private double _previousRadius = double.PositiveInfinity;

        public Span<int> Choose(ReadOnlySpan<double> target, int index, Span<int> chosen)
        {
            // The last target's neighbours are all within this bound, which prunes most of the search on a grid.
            double bound = (_previousRadius + TensorPrimitives.Distance(target, _previous)) * (1 + 1e-12);
            _found.Reset(Math.Min(bound, kriging.Setup.Options.MaxDistance ?? double.PositiveInfinity));
            kriging._tree.Search(target, _found);
            int count = 0;
            foreach (int datum in _found.Nearest())
            {
                if (leaveOut && datum == index)
                    continue;
                if (count < chosen.Length)
                    chosen[count++] = datum;
                else if (kriging.Setup.Options.Neighbors is null)
                    throw TooManyNeighbours("The data within maxDistance of a target are more than");
            }

            target.CopyTo(_previous);
            _previousRadius = Math.Sqrt(_found.SquaredRadius);
            return chosen[..count];
        }
    }
}
