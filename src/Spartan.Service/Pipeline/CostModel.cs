using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Inputs;
using Spartan.Simulation;

namespace Spartan.Service.Pipeline;

/// <summary>
/// Estimates work from its sizes, before any of it is done. The estimate picks a lane, and refuses what cannot finish in time.
/// The rates are core-seconds on a fast processor with AVX-512, and lean low: work that is underestimated is still stopped by
/// the time limit, where work that is overestimated would be refused wrongly. docs/performance.md compares them with real times.
/// </summary>
internal static class CostModel
{
    // The library's own sizes: the pairs that it samples a variogram down to, the waves of one part of a model, and the most rows that
    // it fits the power of a Box-Cox transform to.
    internal const double MaxPairs = 2e9,
        WavesPerPart = 4096,
        LambdaRows = 1000;

    private const double MultiplyAdd = 1 / 30e9,
        TabulatedCovariance = 3e-9;

    // A model fills its table as it is used, at 8 direct evaluations a segment, and has up to about a thousand segments in use.
    private const double DirectCovariance = 3e-7,
        CovarianceByQuadrature = 5e-6,
        EvaluationsPerSegment = 8,
        Segments = 1000;

    private const double SpectralDensity = 4e-8,
        ScaleInClosedForm = 2e-7,
        ScaleBySearch = 2e-5;

    private const double Pair = 7e-10;

    private const double CellByFft = 8e-9,
        DrawingWaves = 5e-4,
        WaveAtPoint = 1e-9;

    // A fit searches with some tens of likelihoods, whose cost grows up to a few thousand rows, and then takes a few on all the rows.
    // With this many covariates, those cost twice as much.
    private const double FitPerFamily = 0.01,
        FitPerSearchedRow = 2.5e-4,
        FitPerRow = 8e-6,
        SearchedRows = 2000,
        DoublingCovariates = 50,
        AnisotropyFactor = 2;

    // A named model is searched more thoroughly than each of a ranking, and is always finished.
    private const double NamedFactor = 3;

    // The power of a Box-Cox transform takes this many quick fits.
    private const double LambdaTrials = 8;

    private const string SplitRequest = "Split it over several requests.";

    public static Cost Covariances(CovarianceModel model, double count) =>
        new(
            ModelInput
                .PartsOf(model)
                .Sum(part =>
                    count * TabulatedCovariance
                    + Math.Min(count, Segments)
                        * EvaluationsPerSegment
                        * (NeedsQuadrature(part) ? CovarianceByQuadrature : DirectCovariance)
                ),
            SplitRequest
        );

    public static Cost SpectralDensities(CovarianceModel model, double count) =>
        Cost.OnOneCore(count * Parts(model) * SpectralDensity, SplitRequest);

    public static Cost Scales(CovarianceModel model, double count) =>
        new(count * Parts(model) * (HasClosedScales(model) ? ScaleInClosedForm : ScaleBySearch), SplitRequest);

    /// <summary>Whether a scale is a formula, and not a quadrature or a search for the peak of a sum.</summary>
    public static bool HasClosedScales(CovarianceModel model) => model is RadialModel radial && !NeedsQuadrature(radial);

    public static Cost Variogram(Samples samples, int directions = 1) =>
        new(directions * Math.Min(Square(samples.Count) / 2, MaxPairs) * Pair, "Send a sample of the rows.");

    /// <summary>The fit of a model, or the ranking of families, and of a transform's power, as far as the request wants them.</summary>
    public static Cost Fit(Data data, FitInput? fit)
    {
        if (fit is null)
            return Cost.None;
        double lambda = data.Transform is { EstimatesLambda: true }
            ? LambdaTrials * (FitPerFamily + Math.Min(data.Samples.Count, LambdaRows) * FitPerSearchedRow)
            : 0;
        return Fit(data.Samples, fit) + new Cost(lambda, "Give lambda.");
    }

    public static Cost Fit(Samples samples, FitInput fit)
    {
        (FitOptions options, int components) = (fit.Options, fit.Templates.Count);
        bool isRanking = components == 0;
        double fits =
            (isRanking ? fit.Families.Count(family => family != NuggetModel.Family) : components)
            * (options.FitAnisotropy ?? isRanking ? AnisotropyFactor : 1);
        if (options.Method == FitMethod.LeastSquares)
            return Variogram(samples) + new Cost(fits * FitPerFamily, "Name one family.");
        double perFit =
            FitPerFamily
            + (Math.Min(samples.Count, SearchedRows) * FitPerSearchedRow + samples.Count * FitPerRow)
                * (1 + Square(samples.Drift.Count / DoublingCovariates));
        return new Cost(fits * perFit * (isRanking ? 1 : NamedFactor), "Name one family, or fit to a sample of the rows.");
    }

    public static Cost Fields(CovarianceModel model, Locations places, FieldMethod method, double realizations)
    {
        const string Remedy = "Ask for fewer cells or points, or split the ensemble with firstRealization.";
        double count = places.Count;
        if (method == FieldMethod.Waves)
        {
            // On a grid, a wave is evaluated for each row and each column, and a matrix product of its cosines and sines gives the cells.
            double perWave = places is Grid grid
                ? (grid.Cells(0) + count / grid.Cells(0)) * WaveAtPoint + count * 2 * MultiplyAdd
                : count * WaveAtPoint;
            return new Cost(realizations * Parts(model) * (DrawingWaves + WavesPerPart * perWave), Remedy);
        }

        // Scattered points are drawn through a dense factor. More of them than that allows are the warped cells of a map.
        if (places is not Grid && count <= FieldPlan.MaxExactPoints)
            return new Cost(Factorisation(model, count) + realizations * Square(count) / 2 * MultiplyAdd, Remedy);
        return new Cost((realizations + 1) * count * CellByFft * (method == FieldMethod.Periodic ? 1 : Parts(model)), Remedy);
    }

    /// <summary>The core-seconds to fill and factor the covariance matrix of this many places.</summary>
    public static double Factorisation(CovarianceModel model, double size) =>
        Square(size) / 2 * (Parts(model) * TabulatedCovariance + size / 3 * MultiplyAdd);

    /// <summary>The core-seconds for one target's covariances with some sites, and for some arithmetic on them.</summary>
    public static double Target(CovarianceModel model, double sites, double multiplyAdds) =>
        sites * Parts(model) * TabulatedCovariance + multiplyAdds * MultiplyAdd;

    private static bool NeedsQuadrature(RadialModel model) => model is SpartanModel && model.Parameters.ContainsKey("cutoff");

    private static int Parts(CovarianceModel model) => ModelInput.PartsOf(model).Count;

    private static double Square(double x) => x * x;
}
