using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace Spartan.Service.Tests.Effects;

/// <summary>What a kriging or a fit assumes of the mean, and which data it uses.</summary>
internal sealed record Assumptions
{
    public double? KnownMean { get; init; }

    public int TrendDegree { get; init; }

    public bool DriftsWithDepth { get; init; }

    public bool DriftsWithSoil { get; init; }

    public int Neighbors { get; init; } = int.MaxValue;

    public double MaxDistance { get; init; } = double.PositiveInfinity;

    public double MeasurementError { get; init; }

    public double[] TrendTerms(Site site)
    {
        // Scaled to the survey's size, which changes no answer and keeps the systems well conditioned.
        double[] place = [.. site.Place.Select(coordinate => coordinate / 100)];
        return KnownMean is not null
            ? []
            :
            [
                1,
                .. place.Where(_ => TrendDegree >= 1),
                .. place.SelectMany((left, i) => place.Skip(i).Select(right => left * right)).Where(_ => TrendDegree == 2),
                .. DriftsWithDepth ? [site.Depth] : Array.Empty<double>(),
                .. Survey.Soils.Skip(1).Where(_ => DriftsWithSoil).Select(soil => site.Soil == soil ? 1.0 : 0),
            ];
    }
}

/// <summary>Which pairs a variogram counts, and how. The defaults are those of the docs.</summary>
internal sealed record Binning(double? MaxLag = null, int Bins = 15, double? Azimuth = null, double Angle = 22.5, bool Robust = false)
{
    /// <summary>A further condition on a pair.</summary>
    public Func<Site, Site, bool> Counts { get; init; } = (_, _) => true;
}

internal sealed record Bin(double Lag, double Value, int Pairs, double Azimuth);

/// <summary>Geostatistics the plain slow way, with no use of the library.</summary>
internal static class Textbook
{
    public static Matrix<double> Covariances(Kernel kernel, double[][] places) =>
        Matrix<double>.Build.Dense(places.Length, places.Length, (i, j) => kernel(places[i].Minus(places[j])));

    /// <summary>Solves the kriging system with Lagrange multipliers. A target with too few neighbours has NaN.</summary>
    public static (double Estimate, double Variance) Krige(Kernel kernel, IEnumerable<Site> sites, Site target, Assumptions assumed)
    {
        double Distance(Site site) => site.Place.Minus(target.Place).Norm();
        Site[] near = [.. sites.Where(site => Distance(site) <= assumed.MaxDistance).OrderBy(Distance).Take(assumed.Neighbors)];
        int count = near.Length,
            terms = assumed.TrendTerms(target).Length;
        if (count < Math.Max(1, terms))
            return (double.NaN, double.NaN);

        double Entry(int i, int j) =>
            i > j ? Entry(j, i)
            : j < count ? kernel(near[i].Place.Minus(near[j].Place)) + (i == j ? assumed.MeasurementError + near[i].Error : 0)
            : i < count ? assumed.TrendTerms(near[i])[j - count]
            : 0;
        Vector<double> right = Vector<double>.Build.Dense([
            .. near.Select(site => kernel(site.Place.Minus(target.Place))),
            .. assumed.TrendTerms(target),
        ]);
        Vector<double> weights = Matrix<double>.Build.Dense(count + terms, count + terms, Entry).Solve(right);
        double mean = assumed.KnownMean ?? 0;
        return (
            mean + near.Select((site, i) => weights[i] * (site.Value - mean)).Sum(),
            kernel(new double[target.Place.Length]) - weights * right
        );
    }

    public static Bin[] Variogram(Site[] sites, Binning binning)
    {
        double[] extent =
        [
            .. sites[0].Place.Select((_, axis) => sites.Max(site => site.Place[axis]) - sites.Min(site => site.Place[axis])),
        ];
        double maxLag = binning.MaxLag ?? 0.33333 * extent.Norm();
        bool IsInDirection(double[] lag) =>
            binning.Azimuth is not { } azimuth
            || Math.Abs(Math.IEEERemainder(double.RadiansToDegrees(Math.Atan2(lag[0], lag[1])) - azimuth, 180)) <= binning.Angle;
        return
        [
            .. from i in Enumerable.Range(0, sites.Length)
            from j in Enumerable.Range(0, i)
            let lag = sites[i].Place.Minus(sites[j].Place)
            where lag.Norm() <= maxLag && IsInDirection(lag) && binning.Counts(sites[i], sites[j])
            group (Distance: lag.Norm(), Difference: Math.Abs(sites[i].Value - sites[j].Value)) by Math.Ceiling(
                lag.Norm() / maxLag * binning.Bins
            ) into pairs
            orderby pairs.Key
            let meanSquare = binning.Robust
                ? Math.Pow(pairs.Average(pair => Math.Sqrt(pair.Difference)), 4) / (0.457 + 0.494 / pairs.Count())
                : pairs.Average(pair => pair.Difference * pair.Difference)
            select new Bin(pairs.Average(pair => pair.Distance), meanSquare / 2, pairs.Count(), binning.Azimuth ?? 0),
        ];
    }

    /// <summary>The restricted log-likelihood, and the factor on the covariance that would make it greatest.</summary>
    public static (double LogLikelihood, double BestScale) Likelihood(Kernel kernel, Site[] sites, Assumptions assumed)
    {
        // The likelihood of orthonormal contrasts, which the trend cannot reach.
        Matrix<double> contrasts = Contrasts(sites, assumed);
        var factor = (
            contrasts.Transpose()
            * (Covariances(kernel, sites.Places()) + Matrix<double>.Build.DenseOfDiagonalArray([.. sites.Select(site => site.Error)]))
            * contrasts
        ).Cholesky();
        Vector<double> values = Values(sites) * contrasts;
        double squares = values * factor.Solve(values);
        return (-(values.Count * Math.Log(2 * Math.PI) + factor.DeterminantLn + squares) / 2, squares / values.Count);
    }

    /// <summary>The sum of pairs/lag² times the squared misfit, and the factor on the covariance that would make it least.</summary>
    public static (double WeightedSquares, double BestScale) Misfit(Kernel kernel, Bin[] bins)
    {
        double Sum(Func<double, double, double> term) =>
            bins.Sum(bin => bin.Pairs / (bin.Lag * bin.Lag) * term(bin.Value, kernel.Semivariance(Formulas.Along(bin.Azimuth, bin.Lag))));
        return (Sum((seen, model) => Math.Pow(seen - model, 2)), Sum((seen, model) => seen * model) / Sum((_, model) => model * model));
    }

    /// <summary>The sites less their ordinary least-squares trend.</summary>
    public static Site[] Residuals(Site[] sites, Assumptions assumed)
    {
        Matrix<double> contrasts = Contrasts(sites, assumed);
        return [.. sites.Zip(contrasts * (Values(sites) * contrasts), (site, residual) => site with { Value = residual })];
    }

    private static Vector<double> Values(Site[] sites) => Vector<double>.Build.DenseOfEnumerable(sites.Select(site => site.Value));

    private static Matrix<double> Contrasts(Site[] sites, Assumptions assumed)
    {
        Matrix<double> trend = Matrix<double>.Build.DenseOfRowArrays(sites.Select(assumed.TrendTerms));
        return trend.QR(QRMethod.Full).Q.SubMatrix(0, sites.Length, trend.ColumnCount, sites.Length - trend.ColumnCount);
    }
}
