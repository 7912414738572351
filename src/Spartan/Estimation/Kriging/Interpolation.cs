using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Kriges several sets of values about a mean of 0, and adds each result to its field.</summary>
/// <param name="targets">The places of each field.</param>
/// <param name="values">A row for each datum, and a column for each set.</param>
/// <param name="sets">The number of sets.</param>
/// <param name="fields">A field for each set, one after another.</param>
internal sealed unsafe class Interpolation(KrigingTargets targets, MatrixView values, int sets, double* fields) : KrigingJob(targets)
{
    // The sets go through a dense system this many at a time, so that its memory does not grow with their number.
    private const int SetsAtOnce = 8 * MatrixProduct.ColumnGroup;

    private const int TargetsAtOnce = 4 * MatrixProduct.RowGroup,
        TargetsPerPiece = 8 * TargetsAtOnce;

    public static double SharedBytes(int size, int terms) => 8.0 * SetsAtOnce * (size + terms);

    public static double BytesPerCore(int size, int terms) => 8.0 * TargetsAtOnce * (size + terms + SetsAtOnce);

    public override void Answer(int target, in NeighbourWeights weights)
    {
        for (int set = 0; set < sets; set++)
        {
            double sum = weights.AreDetermined ? 0 : double.NaN;
            for (int i = 0; i < weights.Data.Length; i++)
                sum += weights[i] * values.Row(weights.Data[i])[set];
            Field(set)[target] += sum;
        }
    }

    /// <summary>The dual form of kriging: one solve for each set, and then a dot product for each target.</summary>
    public override void Answer(Selection targets, DenseSystem system, CancellationToken cancellation)
    {
        for (int first = 0; first < sets; first += SetsAtOnce)
        {
            int count = Math.Min(SetsAtOnce, sets - first),
                columns = LaneMath.RoundUp(count, MatrixProduct.ColumnGroup);
            using Scratch buffer = Scratch.Zeroed((long)(system.Size + system.Terms) * columns);
            var dual = new DualWeights(system, new MatrixView(buffer.Pointer, columns), first, count);
            for (int i = 0; i < system.Size; i++)
                new Span<double>(values.Row(system.Members[i]) + first, count).CopyTo(new Span<double>(dual.Rows.Row(i), count));

            Cores.ForRanges(
                columns,
                MatrixProduct.ColumnGroup,
                (start, length) => system.ToDualWeights(dual.Rows.From(0, start), length, cancellation),
                cancellation
            );
            Cores.ForRanges(
                targets.Count,
                TargetsPerPiece,
                (start, length) => AddToFields(targets.Slice(start, length), dual, cancellation),
                cancellation
            );
        }
    }

    private double* Field(int set) => fields + (long)set * Targets.Count;

    private void AddToFields(Selection targets, DualWeights dual, CancellationToken cancellation)
    {
        DenseSystem system = dual.System;
        int depth = system.Size + system.Terms,
            columns = (int)dual.Rows.Stride;
        using var buffer = new Scratch((long)TargetsAtOnce * (depth + columns));
        MatrixView covariancesAndTerms = new(buffer.Pointer, depth),
            sums = new(covariancesAndTerms.Row(TargetsAtOnce), columns);
        for (int first = 0; first < targets.Count; first += TargetsAtOnce)
        {
            cancellation.ThrowIfCancellationRequested();
            int rows = Math.Min(TargetsAtOnce, targets.Count - first);
            for (int row = 0; row < rows; row++)
            {
                system.WriteCovariances(Targets, targets[first + row], covariancesAndTerms.Row(row));
                system.WriteTerms(
                    Targets,
                    targets[first + row],
                    new Span<double>(covariancesAndTerms.Row(row) + system.Size, system.Terms)
                );
            }

            new Span<double>(sums.Row(0), rows * columns).Clear();
            MatrixProduct.Accumulate(sums, 1, covariancesAndTerms, dual.Rows, rows, columns, depth);
            for (int set = 0; set < dual.Sets; set++)
            {
                double* field = Field(dual.FirstSet + set);
                for (int row = 0; row < rows; row++)
                    field[targets[first + row]] += sums.Row(row)[set];
            }
        }
    }

    private sealed record DualWeights(DenseSystem System, MatrixView Rows, int FirstSet, int Sets);
}
