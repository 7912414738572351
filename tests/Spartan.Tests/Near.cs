namespace Spartan.Tests;

/// <summary>Comparisons that say where they fail. NaN matches only NaN.</summary>
internal static class Near
{
    public static void Equal(double expected, double actual, double absolute = 0, double relative = 0, string context = "") =>
        Assert.True(
            Math.Abs(expected - actual) <= absolute + relative * Math.Abs(expected) || (double.IsNaN(expected) && double.IsNaN(actual)),
            $"{context}: expected {expected:R}, got {actual:R}"
        );

    public static void Equal(
        IEnumerable<double> expected,
        IEnumerable<double> actual,
        double absolute = 0,
        double relative = 0,
        string context = ""
    )
    {
        double[] wanted = [.. expected],
            got = [.. actual];
        Assert.Equal(wanted.Length, got.Length);
        for (int i = 0; i < wanted.Length; i++)
        {
            if (!(Math.Abs(wanted[i] - got[i]) <= absolute))
                Equal(wanted[i], got[i], absolute, relative, $"{context} [{i}]");
        }
    }
}
