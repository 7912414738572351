namespace Spartan.Estimation;

/// <summary>How hard a search looks. The numbers are empirical, and were tried on simulated fits.</summary>
/// <param name="Climbs">The starts that are climbed from, for each component.</param>
/// <param name="Shapes">The pilot's anisotropies that every family starts from.</param>
/// <param name="LengthHops">The logarithms of the factors by which a hop changes a length.</param>
/// <param name="IsThorough">
/// Whether hops go along every axis, and an anisotropic model is always scanned afresh and also climbed from the isotropic one.
/// </param>
internal sealed record SearchEffort(int Climbs, int Shapes, double[] LengthHops, bool IsThorough)
{
    /// <summary>For the plain maximum of a criterion.</summary>
    public static SearchEffort Thorough { get; } = new(Climbs: 4, Shapes: 2, [-1, -0.55, -0.25, 0.25, 0.55, 1], IsThorough: true);

    /// <summary>For a ranking, which has a dozen models to fit, and whose prior flattens the lesser hills.</summary>
    public static SearchEffort Quick { get; } = new(Climbs: 1, Shapes: 1, [-0.4, 0.4], IsThorough: false);

    /// <summary>The starts that the pilot climbs from. An ellipsoid has far more ways to lie than an ellipse.</summary>
    public int PilotClimbs(int dimension) => dimension == 2 ? 2 * Shapes : 8;
}
