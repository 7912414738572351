using System.Numerics.Tensors;
using MathNet.Numerics;

namespace Spartan.Numerics;

/// <summary>
/// F(u) = ∫₀^∞ ρ(h)·h^(d−1)·Λ(uh) dh for any correlation ρ, where Λ is the mean of a plane wave over directions. Wherever ρ is smooth on
/// the scale of the wave, the wave cancels it. So only the origin and the features that the wave can see are integrated, each through a
/// window with edges too gentle to be seen themselves. That takes the same work at any u, and serves a tail too heavy for the plain
/// integral to converge. Each value comes with an estimate of its rounding, which is about 1e-15 of the terms that were summed.
/// </summary>
/// <param name="correlation">ρ(h).</param>
/// <param name="semivariance">1 − ρ(h), with its own digits near 0 if those are known.</param>
/// <param name="dimension">d.</param>
/// <param name="panels">The panels on which ρ is smooth.</param>
internal sealed unsafe class HankelTransform(
    Func<double, double> correlation,
    Func<double, double>? semivariance,
    int dimension,
    OctavePanels panels
)
{
    private const int Order = OctavePanels.Order;

    // In radians of the wave. An edge is an erfc of this width, whose own transform is then e^−36, and is followed for six widths each way.
    private const double EdgeWidth = 12,
        EdgeLength = 12 * EdgeWidth;

    // A panel that the wave turns through more than this is smooth to it, by about e^−40. The second is the most in one Gauss rule.
    private const double SmoothPhase = 40,
        GaussPhase = 32;

    // Panels near the origin that weigh e^−42 of those at one radian are left out.
    private const double LogNegligible = -42;

    private const double Rounding = 2e-15;

    private static readonly GaussLegendre Rule = GaussLegendre.OfOrder(Order);

    private readonly PolynomialTable _planeWaveMean = PlaneWaveMean.In(dimension);

    private readonly OctavePanels.Panel[] _features = [.. panels.All.Where(panel => panel.IsFeature)];

    // Each whole panel's masses, of ρ and then of ρ − 1, made when they are first needed. Threads that race make equal ones.
    private readonly double[]?[] _masses = new double[2 * panels.All.Count][];

    public IEnumerable<OctavePanels.Panel> FeaturesSeenAt(double u) => _features.Where(panel => u * (panel.To - panel.From) < SmoothPhase);

    /// <summary>The stretches of h that are integrated in full at u, in order. The first starts at the origin.</summary>
    public List<(double From, double To)> Windows(double u)
    {
        // In many dimensions, Λ starts to oscillate only some way out.
        List<(double From, double To)> windows = [(0, dimension == 1 ? 0 : 2 * (dimension - 1) / u)];
        foreach (OctavePanels.Panel feature in FeaturesSeenAt(u))
        {
            if (feature.From - windows[^1].To < 2 * EdgeLength / u)
                windows[^1] = (windows[^1].From, Math.Max(windows[^1].To, feature.To));
            else
                windows.Add((feature.From, feature.To));
        }

        return windows;
    }

    /// <summary>F(u) for u above 0.</summary>
    /// <param name="u">The wavenumber.</param>
    /// <param name="shareAt">How much to take of a window apart from the origin's, by its start. Such a window adds a ripple in u.</param>
    public ScaledValue At(double u, Func<double, double> shareAt)
    {
        double logScale = panels
            .All.TakeWhile(panel => panel.To * u <= 1)
            .Select(panel => panel.LogWeight)
            .DefaultIfEmpty(panels.All[0].LogWeight)
            .Max();
        (double sum, double rounding) = (0, 0);
        foreach ((double From, double To) window in Windows(u))
        {
            if ((window.From == 0 ? 1 : shareAt(window.From)) is > 0 and double share)
            {
                (double part, double partRounding) = Through(window, u, logScale);
                (sum, rounding) = (sum + share * part, rounding + partRounding);
            }
        }

        return new ScaledValue(sum, rounding, logScale);
    }

    /// <summary>The part of F(0) that lies on the panels.</summary>
    public ScaledValue AtZero()
    {
        double logScale = panels.All.Max(panel => panel.LogWeight);
        double[] parts =
        [
            .. panels.All.Select((panel, i) => MassesOf(i, lessOne: false).Sum() * Math.Exp(dimension * Math.Log(panel.To) - logScale)),
        ];
        return new ScaledValue(parts.Sum(), Rounding * parts.Sum(Math.Abs), logScale);
    }

    private (double Sum, double Rounding) Through((double From, double To) window, double u, double logScale)
    {
        (double start, double end) = (Math.Max(0, window.From - EdgeLength / u), window.To + EdgeLength / u);
        // A constant's transform is 0, and taking it away leaves far less to cancel.
        bool lessOne = window.From == 0 && end < panels.End && correlation(end) > 0.5;
        double* values = stackalloc double[Order];
        (double sum, double magnitude) = (0, 0);
        for (int number = 0; number < panels.All.Count && panels.All[number].From < end; number++)
        {
            OctavePanels.Panel panel = panels.All[number];
            if (panel.To <= start || (panel.To * u < 1 && panel.LogWeight < logScale + LogNegligible))
                continue;
            bool isWhole = u * (panel.To - panel.From) <= GaussPhase;
            (double first, double last) = isWhole ? (panel.From, panel.To) : (Math.Max(start, panel.From), Math.Min(end, panel.To));
            int pieces = (int)Math.Ceiling(u * (last - first) / GaussPhase);
            for (int piece = 0; piece < pieces; piece++)
            {
                (double from, double to) = (
                    double.Lerp(first, last, (double)piece / pieces),
                    double.Lerp(first, last, (piece + 1.0) / pieces)
                );
                double[] masses = isWhole ? MassesOf(number, lessOne) : Masses(from, to, lessOne);
                double NodeAt(int i) => from + (to - from) / 2 * (1 + Rule.Nodes[i]);
                for (int i = 0; i < Order; i++)
                    values[i] = u * NodeAt(i);
                _planeWaveMean.Evaluate(values, Order);
                for (int i = 0; (from < window.From || to > window.To) && i < Order; i++)
                    values[i] *= Edge(u * Math.Max(window.From - NodeAt(i), NodeAt(i) - window.To));

                var waves = new Span<double>(values, Order);
                double scale = Math.Exp(dimension * Math.Log(to) - logScale);
                sum += scale * TensorPrimitives.Dot<double>(masses, waves);
                TensorPrimitives.Multiply<double>(lessOne && semivariance is null ? Rule.Weights : masses, waves, waves);
                magnitude +=
                    scale * TensorPrimitives.SumOfMagnitudes<double>(waves) * (lessOne && semivariance is null ? (to - from) / 2 / to : 1);
            }
        }

        return (sum, Rounding * magnitude);
    }

    /// <summary>The window's height, so many radians outside it.</summary>
    private static double Edge(double outside) => outside <= 0 ? 1 : SpecialFunctions.Erfc((outside - EdgeLength / 2) / EdgeWidth) / 2;

    private double[] MassesOf(int panel, bool lessOne) =>
        _masses[2 * panel + (lessOne ? 1 : 0)] ??= Masses(panels.All[panel].From, panels.All[panel].To, lessOne);

    /// <summary>Gauss's weights times the integrand without its wave, over to^d.</summary>
    private double[] Masses(double from, double to, bool lessOne)
    {
        double[] masses = OctavePanels.NodesOf(from, to);
        for (int i = 0; i < Order; i++)
        {
            double h = masses[i],
                value = !lessOne ? correlation(h) : -semivariance?.Invoke(h) ?? correlation(h) - 1;
            masses[i] = (to - from) / 2 / to * Rule.Weights[i] * value * Math.Pow(h / to, dimension - 1);
        }

        return masses;
    }
}

/// <summary>A value and its rounding, both to be multiplied by e^LogScale, which may be beyond float64.</summary>
internal readonly record struct ScaledValue(double Value, double Rounding, double LogScale)
{
    public double Log => Math.Log(Math.Max(0, Value)) + LogScale;
}
