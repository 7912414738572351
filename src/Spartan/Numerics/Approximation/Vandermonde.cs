namespace Spartan.Numerics;

/// <summary>Polynomial interpolation by Björck and Pereyra (1970): divided differences, and then Newton's form to powers.</summary>
internal static class Vandermonde
{
    /// <summary>Turns the values at some nodes into the coefficients of the polynomial through them, from the constant up.</summary>
    public static void ToPowers(ReadOnlySpan<double> nodes, Span<double> values)
    {
        for (int order = 1; order < nodes.Length; order++)
        {
            for (int i = nodes.Length - 1; i >= order; i--)
                values[i] = (values[i] - values[i - 1]) / (nodes[i] - nodes[i - order]);
        }

        for (int order = nodes.Length - 2; order >= 0; order--)
        {
            for (int i = order; i < nodes.Length - 1; i++)
                values[i] -= nodes[order] * values[i + 1];
        }
    }
}
