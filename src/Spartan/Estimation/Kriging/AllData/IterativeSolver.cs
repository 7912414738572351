using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// Solves the system of all the data without forming it, by iterative refinement. <see cref="ConjugateGradients"/> works with a coarse
/// and quick product, and a fine product then gives the residual that is left. Where a round gains little, the coarse product is made
/// finer. At the end, a sample of rows is summed pair by pair, which shows the fine product's own error; if that is too large, it too is
/// made finer. So the accuracies here only set where the search starts, and the error that is reported has been measured.
/// </summary>
internal sealed class IterativeSolver : IDualSolver
{
    // The shares of the tolerance that the iteration and the fine product may take. The rest is for the sums at the targets.
    private const double IterationShare = 0.5,
        ProductShare = 0.25;

    // The first accuracies: one at which a round gains one to three digits, and one as a share of the tolerance.
    private const double FirstCoarse = 1e-4,
        FirstFineShare = 2e-3,
        Refinement = 0.1;

    // A round on the coarse product aims to cut the residual by the first factor, and the product is too coarse if it misses the second.
    private const double RoundAim = 2e-4,
        PoorRound = 0.1;

    // Rounding must not leave the residual just short of its aim.
    private const double AimMargin = 0.9;

    // No round can gain more than this in float64.
    private const double FinestCut = 1e-14;

    // In multiply-adds: what a step takes besides its boxes' pairs.
    private const double StepCostPerDatum = 4000;

    private const int MaxSteps = 5000,
        MaxStepsOfRound = 40;

    private const int CheckedRows = 256;

    // A coarse product takes more steps, so it is tried only if the fine one costs this much for each datum, and kept if it saves this much.
    private const double CostlyProduct = 5e4,
        CoarseSaving = 1.7;

    // A variance needs only a few digits. An orthonormal term's residual starts at 1, and its square is what its information misses.
    private const double VarianceShare = 1e-3,
        TrendShare = 0.02;

    private readonly KrigingSetup _setup;
    private readonly VecchiaFactor _factor;
    private readonly ConjugateGradients _gradients;
    private readonly FastSumWithErrors _firstCoarse,
        _firstFine;
    private readonly double _magnification;

    public IterativeSolver(KrigingSetup setup, MemoryBudget memory, CancellationToken cancellation)
    {
        (_setup, int count, int dimension) = (setup, setup.Data.Count, setup.Model.Dimension);
        // A solve may make two finer products than the first two, and the factor's working memory is free by then.
        WorkingBytes = Math.Max(
            VecchiaFactor.WorkingBytes(count, dimension),
            2 * FastSum.Bytes(setup.Model, count) + FastSum.WorkingBytes(setup.Model, count)
        );
        memory.Reserve(
            VecchiaFactor.Bytes(count, dimension)
                + sizeof(double) * (ConjugateGradients.Vectors + setup.Basis.Terms) * (double)count
                + WorkingBytes,
            FastKriging.Purpose
        );
        _factor = VecchiaFactor.TryCreate(setup.Model, setup.Data.Sites, setup.ErrorAt, cancellation) ?? throw setup.Singular();
        (_gradients, _magnification) = (new ConjugateGradients(_factor, setup.Data, setup.Basis, cancellation), _factor.Magnification());
        if (!_gradients.DeterminesTrend)
            throw setup.UndeterminedTrend();
        _firstFine = Product(FirstFineShare * setup.Options.Tolerance, cancellation);
        _firstCoarse = CheaperThan(_firstFine, FirstCoarse, cancellation);
        // These two were made within the working memory, and are kept. They are usually far smaller than the most that they can be.
        memory.Reserve(_firstFine.HeldBytes + (_firstCoarse == _firstFine ? 0 : _firstCoarse.HeldBytes), FastKriging.Purpose);
    }

    public double WorkingBytes { get; }

    public DualSolution Solve(double[] values, CancellationToken cancellation) =>
        Solve(values, maxCost: double.PositiveInfinity, cancellation);

    /// <summary>The same, refused as out of tolerance once it has taken so many multiply-adds.</summary>
    public DualSolution Solve(double[] values, double maxCost, CancellationToken cancellation)
    {
        double tolerance = _setup.Options.Tolerance;
        (FastSumWithErrors fine, double[] weights, double[] products) = (_firstFine, new double[values.Length], new double[values.Length]);
        while (true)
        {
            (double residual, double[] trend) = Refine(
                fine,
                values,
                weights,
                products,
                hasTrend: true,
                () => IterationShare * tolerance,
                ref maxCost,
                cancellation
            );
            double ofProduct =
                FastSum.UncheckedMargin
                * _magnification
                * fine.LargestError(weights, products, CheckedRows, cancellation)
                / _setup.Model.Deviation;
            if (!double.IsFinite(residual + ofProduct))
                throw Require.BeyondFloat64("The estimate");
            bool canRefine = maxCost > 0 && fine.Accuracy > FastSum.FinestAccuracy && ofProduct > ProductShare * tolerance;
            if (residual + ofProduct <= (canRefine ? IterationShare + ProductShare : 1) * tolerance)
                return new DualSolution(weights, [.. InOwnBasis(trend)], residual + ofProduct, fine.Accuracy);
            if (!canRefine)
                throw _setup.OutOfTolerance(residual + ofProduct);
            fine = Product(fine.Accuracy * Math.Min(0.1, ProductShare * tolerance / ofProduct / FastSum.UncheckedMargin), cancellation);
        }
    }

    public (double[] Weights, double Variance) SolveSimple(double[] covariances, double ownVariance, CancellationToken cancellation)
    {
        (double[] weights, double[] products) = (new double[covariances.Length], new double[covariances.Length]);
        double Variance() => ownVariance - 2 * Dot(weights, covariances) + Dot(weights, products);
        double maxCost = double.PositiveInfinity;
        // What the weights still miss of the variance is the square of their residual.
        double Aim() => Math.Sqrt(VarianceShare * Math.Max(Pivots.Floor * _setup.Model.Sill, Variance()));
        Refine(_firstFine, covariances, weights, products, hasTrend: false, Aim, ref maxCost, cancellation);
        return (weights, Variance());
    }

    /// <summary>The preconditioner's own FᵀUᵀUF can be some tens of percent off, so each of its orthonormal terms gets a rough solve.</summary>
    public GramMatrix TrendInformation(CancellationToken cancellation)
    {
        int terms = _setup.Basis.Terms;
        var information = new GramMatrix(terms + 1);
        if (terms == 0)
            return information;
        double[][] columns = [.. Enumerable.Range(0, terms).Select(_ => new double[terms])];
        int count = _setup.Data.Count;
        double[] row = new double[terms];
        double maxCost = double.PositiveInfinity;
        void ForEachDatum(Action<int> useTerms)
        {
            for (int i = 0; i < count; i++)
            {
                cancellation.Poll(i);
                _setup.Basis.Evaluate(_setup.Data.Sites, _setup.Data.Covariates, i, row);
                _gradients.Gram.Solve(row);
                useTerms(i);
            }
        }

        for (int column = 0; column < terms; column++)
        {
            (double[] term, double[] weights) = (new double[count], new double[count]);
            ForEachDatum(i => term[i] = row[column]);
            Refine(_firstFine, term, weights, new double[count], hasTrend: false, () => TrendShare, ref maxCost, cancellation);
            ForEachDatum(i => TensorPrimitives.MultiplyAdd<double>(row, weights[i], columns[column], columns[column]));
        }

        var inOrthonormalBasis = Matrix<double>.Build.DenseOfColumnArrays(columns);
        Matrix<double> toTerms = Matrix<double>.Build.Dense(terms, terms, (i, j) => j <= i ? _gradients.Gram[i, j] : 0);
        foreach (
            Vector<double> root in (
                toTerms * ((inOrthonormalBasis + inOrthonormalBasis.Transpose()) / 2).Cholesky().Factor
            ).EnumerateColumns()
        )
        {
            information.Add([.. root, 0]);
        }

        _ = information.TryFactor(terms);
        return information;
    }

    private static double Dot(double[] one, double[] other) => TensorPrimitives.Dot<double>(one, other);

    private FastSumWithErrors Product(double accuracy, CancellationToken cancellation) =>
        new(_setup, Math.Max(accuracy, FastSum.FinestAccuracy), cancellation);

    /// <summary>A product of this accuracy, if it is worth the further steps that it takes; otherwise the fine one.</summary>
    private FastSumWithErrors CheaperThan(FastSumWithErrors fine, double accuracy, CancellationToken cancellation)
    {
        if (fine.Cost <= CostlyProduct * _setup.Data.Count || accuracy <= fine.Accuracy)
            return fine;
        FastSumWithErrors coarse = Product(accuracy, cancellation);
        return CoarseSaving * coarse.Cost < fine.Cost ? coarse : fine;
    }

    private IEnumerable<double> InOwnBasis(double[] orthonormal) =>
        orthonormal.Length == 0 ? [] : Vector<double>.Build.Dense(orthonormal) * _gradients.Gram.InverseFactor(orthonormal.Length);

    /// <summary>
    /// Improves the weights until the residual by the fine product is within the aim, or no round gains any more. The products are left
    /// as those of the weights. Gives the bound that the residual sets on an estimate's error, and the trend that it has.
    /// </summary>
    private (double Error, double[] Trend) Refine(
        FastSumWithErrors fine,
        double[] values,
        double[] weights,
        double[] products,
        bool hasTrend,
        Func<double> aimNow,
        ref double costLeft,
        CancellationToken cancellation
    )
    {
        (double[] misfit, double[] residual) = (new double[values.Length], new double[values.Length]);
        FastSumWithErrors coarse = _firstCoarse;
        (double previous, double goal, double shortfall, int steps) = (double.PositiveInfinity, 0, 1, 0);
        for (bool wasFine = false; ; )
        {
            if (!wasFine && weights.AsSpan().ContainsAnyExcept(0))
                fine.Apply(weights, products, cancellation);
            TensorPrimitives.Subtract<double>(values, products, misfit);
            _factor.Whiten(misfit, residual, cancellation);
            double[] trend = hasTrend ? _gradients.RemoveTrend(residual) : [];
            double error = TensorPrimitives.Norm<double>(residual) * Math.Sqrt(shortfall),
                aim = aimNow();
            if (error <= aim || steps >= MaxSteps || costLeft <= 0 || (wasFine && !(error < previous / 2)) || !double.IsFinite(error))
                return (error, trend);
            if (coarse != fine && error > PoorRound * previous)
                coarse = CheaperThan(fine, coarse.Accuracy * Refinement, cancellation);

            // Steps beyond what the coarse product proved good for in the last round would be wasted.
            double cut = error > 2 * goal ? Math.Max(RoundAim, error / previous / 2) : RoundAim;
            (wasFine, previous) = (coarse == fine, error);
            // Without a trend the aim may move with the weights, so even the fine product goes in rounds.
            goal = Math.Max(AimMargin * aim, (wasFine && hasTrend ? FinestCut : cut) * error);
            double stepCost = coarse.Cost + StepCostPerDatum * values.Length;
            int maxSteps = (int)Math.Min(wasFine ? MaxSteps - steps : MaxStepsOfRound, Math.Ceiling(costLeft / stepCost));
            (int taken, shortfall) = _gradients.Run(coarse, residual, weights, products, hasTrend, goal, shortfall, maxSteps, cancellation);
            (steps, costLeft) = (steps + taken, costLeft - taken * stepCost);
            // Each new round forgets what the last has learnt of the matrix, which costs too much where the iteration is slow.
            if (taken >= MaxStepsOfRound)
                coarse = fine;
        }
    }
}
