using System.Numerics;
using MathNet.Numerics;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// What a <see cref="BandSection"/> is to a spectrum (1 − u²)^p, which may be infinite on its rim. Along any section, with the later axes
/// integrated out, such a spectrum is (1 − s²)^e in the share s of the section's length. So the rule is for that density, and its weights
/// add up to 1. In the angle t = asin s the panels shrink towards the rim, and what little is beyond them is put on the rim itself.
/// </summary>
/// <param name="power">The power e, from −1 up.</param>
/// <param name="phase">The radians that the longest lag's wave turns through along the section.</param>
/// <param name="accuracy">The error to aim at.</param>
internal sealed class RimSection(double power, double phase, double accuracy)
{
    // The density in t is cos^(2e+1), which for a large power is a bell, with frequencies up to about so many times its root.
    private const double BellFrequency = 8;

    private readonly double _cosinePower = 2 * power + 1;

    // Moving the mass within an angle g of the rim onto it errs by that mass, about g^(2e+2), times phase·g².
    private double Gap =>
        power <= -1 ? Math.PI / 2
        : double.IsInteger(_cosinePower) ? 0
        : Math.Min(1, Math.Pow(accuracy / (1 + phase), 1 / (_cosinePower + 3)));

    private Complex[] Singularities => Gap == 0 ? [] : [Math.PI / 2];

    public double CountNodes(CancellationToken cancellation) => 1 + Panels(cancellation).Sum(panel => (double)panel.Points);

    /// <summary>The shares s, and their weights.</summary>
    public (double[] Nodes, double[] Weights) Nodes(CancellationToken cancellation)
    {
        if (power <= -1)
            return ([1], [1]);
        List<(double Node, double Weight)> rule =
            Gap == 0 ? [] : [(1, SpecialFunctions.BetaRegularized(power + 1, 0.5, Math.Pow(Math.Sin(Gap), 2)))];
        double total = SpecialFunctions.Beta(0.5, power + 1) / 2;
        foreach ((double from, double to, int points) in Panels(cancellation))
        {
            GaussLegendre gauss = GaussLegendre.OfOrder(points);
            for (int i = 0; i < points; i++)
            {
                (double sin, double cos) = Math.SinCos(from + (to - from) / 2 * (1 + gauss.Nodes[i]));
                rule.Add((sin, (to - from) / 2 * gauss.Weights[i] * Math.Pow(cos, _cosinePower) / total));
            }
        }

        return ([.. rule.Select(point => point.Node)], [.. rule.Select(point => point.Weight)]);
    }

    private IEnumerable<(double From, double To, int Points)> Panels(CancellationToken cancellation) =>
        power <= -1
            ? []
            : OscillatoryPanels.Of(
                Math.PI / 2 - Gap,
                (from, to) => (to - from) / 2 * (phase + BellFrequency * Math.Sqrt(_cosinePower + 1)),
                Singularities,
                accuracy,
                cancellation
            );
}
