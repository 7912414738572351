using System.Numerics;
using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// The mean over one block of a back-transformed field, which is not the back-transform of the mean. Each of the block's points is
/// kriged, and the estimate is the mean of their expected values. The variance is the mean over pairs of points of their covariance,
/// a <see cref="HermiteSeries"/> in the correlation of their kriging errors:
/// <list type="bullet">
/// <item>its first term, which is most of it, is the variance of a weighted sum of the errors, and takes every pair;</item>
/// <item>the others need each pair's correlation, so they pair every point with an even sample of anchors.</item>
/// </list>
/// The nugget is in each point's own distribution, but in no covariance.
/// </summary>
internal sealed unsafe class TransformedBlock(
    KrigingSetup setup,
    DenseSystem system,
    DataTransform transform,
    BlockPoints block,
    CancellationToken cancellation
)
{
    private const int MaxAnchors = 512,
        Width = Panel.MaxWidth;

    // The series is too short for a logarithm whose variance is over 7, which makes the value's own a thousand times its squared mean.
    // Either alone is harmless: the first under a milder transform, and the second for a value that is nearly always 0.
    private const double MaxTransformedVariance = 7,
        MaxRelativeVariance = 1000;

    // A point's series is kept as the inverse of its standard deviation, and then the coefficients.
    private const int SeriesLength = 1 + HermiteSeries.Terms;

    private readonly KrigingTargets _points = new(block.Points, block.Drift);

    private delegate void PanelVisitor(int first, Panel panel, ReadOnlySpan<(double Estimate, double Variance)> kriged);

    /// <summary>A kriged column's rows: its whitened covariances c, then its shortfall s. Two errors covary by C − c·c′ + s·s′.</summary>
    private int Depth => system.Size + system.Terms;

    public static double Bytes(int depth) => 8.0 * (MaxAnchors * (depth + SeriesLength + Width + 4) + 2 * depth + SeriesLength * Width);

    public double Mean()
    {
        double mean = block.Count == 0 ? double.NaN : 0;
        Krige(Selection.All(block.Count), (first, _, kriged) => mean += WeightedMoments(first, kriged).Mean);
        return mean;
    }

    public (double Mean, double Variance) Moments(BlockMeans blocks)
    {
        (double mean, double[] slopes, double explained, double higherTerms) = Expand();
        return (mean, blocks.VarianceOfSum(block.Points, slopes, cancellation) - explained + higherTerms);
    }

    /// <summary>
    /// The mean; the weights of the errors in the series' first term, and how much of that sum's own variance the data explain; and the
    /// sum of the other terms. The points may be a part of a block, with the weights that they have in the whole.
    /// </summary>
    public (double Mean, double[] Slopes, double Explained, double HigherTerms) Expand()
    {
        int[] anchors = Anchors();
        using var anchorRows = new Scratch((long)anchors.Length * (Depth + SeriesLength));
        var rows = new MatrixView(anchorRows.Pointer, Depth + SeriesLength);
        Krige(Selection.Of(anchors), (first, panel, kriged) => KeepAnchors(panel, kriged, rows.From(first, 0)));

        double mean = block.Count == 0 ? double.NaN : 0,
            pointVariance = 0,
            largestVariance = 0,
            higherTerms = 0;
        double[] slopes = new double[block.Count],
            summedColumn = new double[Depth];
        using var buffer = new Scratch(SeriesLength * Width);
        var series = new MatrixView(buffer.Pointer, Width);
        Krige(Selection.All(block.Count), (first, panel, kriged) =>
        {
            (double ofMeans, double ofVariances) = WeightedMoments(first, kriged);
            (mean, pointVariance) = (mean + ofMeans, pointVariance + ofVariances);
            foreach ((_, double variance) in kriged)
                largestVariance = Math.Max(largestVariance, variance);
            WriteWeightedSeries(first, kriged, series);
            Span<double> panelSlopes = slopes.AsSpan(first, kriged.Length);
            TensorPrimitives.Multiply(
                new Span<double>(series.Row(0), kriged.Length),
                new Span<double>(series.Row(1), kriged.Length),
                panelSlopes
            );
            for (int row = 0; row < Depth; row++)
                summedColumn[row] += TensorPrimitives.Dot(new ReadOnlySpan<double>(panel.Columns.Row(row), kriged.Length), panelSlopes);
            higherTerms += HigherTerms(anchors, rows, first, kriged.Length, panel, series);
        });

        if (largestVariance > MaxTransformedVariance && pointVariance > MaxRelativeVariance * mean * mean)
        {
            throw new NotComputableException(
                "The back-transformed values are too skewed for the variance of their mean to be found. The model must describe the "
                    + "transformed values, so check its variance; or ask for the estimate alone."
            );
        }

        double explained =
            TensorPrimitives.SumOfSquares<double>(summedColumn.AsSpan(..system.Size))
            - TensorPrimitives.SumOfSquares<double>(summedColumn.AsSpan(system.Size..));
        return (
            mean,
            slopes,
            explained,
            higherTerms * TensorPrimitives.Sum<double>(block.Weights) / anchors.Sum(anchor => block.Weights[anchor])
        );
    }

    /// <summary>One point from each of some equal runs. The golden ratio moves it within its run, or a lattice's rows could alias.</summary>
    private int[] Anchors()
    {
        int count = Math.Min(block.Count, MaxAnchors);
        int Start(int run) => (int)((long)run * block.Count / count);
        return
        [
            .. Enumerable
                .Range(0, count)
                .Select(run => Start(run) + (int)(run * MathNet.Numerics.Constants.GoldenRatio % 1 * (Start(run + 1) - Start(run)))),
        ];
    }

    private void Krige(Selection points, PanelVisitor visit)
    {
        using var covariances = new Scratch(system.Size);
        Span<double> point = stackalloc double[block.Points.Dimension];
        Span<(double, double)> kriged = stackalloc (double, double)[Width];
        for (int first = 0; first < points.Count; first += Width)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = Math.Min(Width, points.Count - first);
            using var panel = new Panel(system, count);
            for (int j = 0; j < count; j++)
            {
                block.Points.GetPoint(points[first + j], point);
                CovarianceKernel.ToPoints(setup.Model, point, system.Data.Sites, 0, system.Size, covariances.Pointer, withNugget: false);
                panel.SetColumn(j, covariances.Span);
                system.WriteTerms(_points, points[first + j], panel.Terms(j));
            }

            system.Project(panel, firstRow: 0, cancellation);
            for (int j = 0; j < count; j++)
            {
                (double estimate, double variance) = system.Predict(panel, j, setup.Mean, setup.Model.Sill);
                kriged[j] = (block.Estimates?[points[first + j]] ?? estimate, variance);
            }

            visit(first, panel, kriged[..count]);
        }
    }

    private (double Mean, double Variance) WeightedMoments(int first, ReadOnlySpan<(double Estimate, double Variance)> kriged)
    {
        (double ofMeans, double ofVariances) = (0, 0);
        for (int j = 0; j < kriged.Length; j++)
        {
            (double mean, double variance) = transform.Moments(kriged[j].Estimate, kriged[j].Variance);
            (ofMeans, ofVariances) = (ofMeans + block.Weights[first + j] * mean, ofVariances + block.Weights[first + j] * variance);
        }

        return (ofMeans, ofVariances);
    }

    private void WriteSeries((double Estimate, double Variance) kriged, Span<double> series)
    {
        double deviation = Math.Sqrt(Math.Max(0, kriged.Variance));
        series[0] = deviation > 0 ? 1 / deviation : 0;
        HermiteSeries.Expand(transform, kriged.Estimate, deviation, series[1..]);
    }

    /// <summary>Writes a column for each point, whose coefficients carry its weight. The padding's columns are 0.</summary>
    private void WriteWeightedSeries(int first, ReadOnlySpan<(double Estimate, double Variance)> kriged, MatrixView columns)
    {
        Span<double> series = stackalloc double[SeriesLength];
        new Span<double>(columns.Row(0), SeriesLength * Width).Clear();
        for (int j = 0; j < kriged.Length; j++)
        {
            WriteSeries(kriged[j], series);
            for (int row = 0; row < SeriesLength; row++)
                columns.Row(row)[j] = series[row] * (row == 0 ? 1 : block.Weights[first + j]);
        }
    }

    /// <summary>Writes a row for each anchor: −c, then s, then its series.</summary>
    private void KeepAnchors(Panel panel, ReadOnlySpan<(double Estimate, double Variance)> kriged, MatrixView rows)
    {
        for (int j = 0; j < kriged.Length; j++)
        {
            for (int row = 0; row < Depth; row++)
                rows.Row(j)[row] = (row < system.Size ? -1 : 1) * panel.Columns.Row(row)[j];
            WriteSeries(kriged[j], new Span<double>(rows.Row(j) + Depth, SeriesLength));
        }
    }

    /// <summary>The terms from the second on, summed with their weights over every pair of an anchor and a point of the panel.</summary>
    private double HigherTerms(int[] anchors, MatrixView anchorRows, int first, int count, Panel panel, MatrixView series)
    {
        using Scratch buffer = Scratch.Zeroed((long)anchors.Length * Width);
        var covariances = new MatrixView(buffer.Pointer, Width);
        Span<double> point = stackalloc double[block.Points.Dimension];
        for (int i = 0; i < anchors.Length; i++)
        {
            block.Points.GetPoint(anchors[i], point);
            CovarianceKernel.ToPoints(setup.Model, point, block.Points, first, count, covariances.Row(i), withNugget: false);
        }

        MatrixProduct.Accumulate(covariances, 1, anchorRows, panel.Columns, anchors.Length, panel.Width, Depth);
        Vector<double> sum = default;
        for (int i = 0; i < anchors.Length; i++)
        {
            double* own = anchorRows.Row(i) + Depth;
            for (int j = 0; j < count; j += Vector<double>.Count)
            {
                // Where the data leave almost no variance, rounding can put a correlation anywhere.
                Vector<double> correlation = Vector.ClampNative(
                        Vector.Load(covariances.Row(i) + j) * Vector.Load(series.Row(0) + j) * own[0],
                        -Vector<double>.One,
                        Vector<double>.One
                    ),
                    terms = default;
                for (int degree = HermiteSeries.Terms; degree >= 2; degree--)
                    terms = terms * correlation + Vector.Load(series.Row(degree) + j) * own[degree];
                sum += terms * correlation * correlation * block.Weights[anchors[i]];
            }
        }

        return Vector.Sum(sum);
    }
}
