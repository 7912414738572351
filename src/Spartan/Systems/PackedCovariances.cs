using System.Numerics;
using System.Runtime.CompilerServices;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>The covariance matrices of 8 small sets of points at once, in the layout of <see cref="CholeskyBatch"/>.</summary>
internal static unsafe class PackedCovariances
{
    private const int Width = CholeskyBatch.Width;

    /// <summary>
    /// Fills rows 0 to <paramref name="last"/>, but for the diagonal, which is the caller's to set. It walks the triangle in runs of a
    /// row, and sends the lags to the kernel in whole batches.
    /// </summary>
    [SkipLocalsInit]
    public static void Evaluate(CovarianceModel model, double* offsets, int axisStride, int last, double* destination)
    {
        const int Batch = CovarianceKernel.Batch;
        int dimension = model.Dimension,
            filled = 0;
        double* lags = stackalloc double[Batch * dimension];
        for (int i = 0; i <= last; i++)
        {
            for (int j = 0, run; j <= i; j += run)
            {
                run = Math.Min(i + 1 - j, (Batch - filled) / Width);
                for (int axis = 0; axis < dimension; axis++)
                {
                    Differences(
                        offsets + axis * axisStride + i * Width,
                        offsets + axis * axisStride + j * Width,
                        run,
                        lags + axis * Batch + filled
                    );
                }

                filled += run * Width;
                // The diagonal is set later; lag 0 would only send the table down its slow path.
                if (j + run > i)
                    new Span<double>(lags + filled - Width, Width).Fill(model.Parts.Length > 0 ? model.Parts[0].Length : 1);
                bool isLastRun = i == last && j + run > i;
                if (filled < Batch && !isLastRun)
                    continue;
                CovarianceKernel.AtLags(model, lags, filled, destination);
                destination += filled;
                filled = 0;
            }
        }
    }

    private static void Differences(double* one, double* others, int count, double* destination)
    {
        for (int lane = 0; lane < Width; lane += Vector<double>.Count)
        {
            Vector<double> value = Vector.Load(one + lane);
            for (int i = lane; i < count * Width; i += Width)
                (value - Vector.Load(others + i)).Store(destination + i);
        }
    }
}
