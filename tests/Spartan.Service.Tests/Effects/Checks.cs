using System.Text.Json;
using Spartan.Simulation;

namespace Spartan.Service.Tests.Effects;

/// <summary>Small steps that the tests of this folder share.</summary>
internal static class Checks
{
    /// <summary>Compares to a tolerance that is absolute up to 1 and relative above. NaN equals only NaN.</summary>
    public static void AssertClose(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance = 1e-9)
    {
        double[] wanted = [.. expected],
            given = [.. actual];
        Assert.NotEmpty(wanted);
        Assert.Equal(wanted.Length, given.Length);
        for (int i = 0; i < wanted.Length; i++)
        {
            if (!wanted[i].Equals(given[i]) && !(Math.Abs(wanted[i] - given[i]) <= tolerance * Math.Max(1, Math.Abs(wanted[i]))))
                Assert.Fail($"Value {i} of {wanted.Length} is {given[i]}, but should be {wanted[i]}.");
        }
    }

    public static void AssertBins(Bin[] expected, Reply variogram, double tolerance = 1e-9)
    {
        Assert.Equal(expected.Select(bin => (double)bin.Pairs), variogram.Numbers("pairs"));
        AssertClose(expected.Select(bin => bin.Lag), variogram.Numbers("lags"), tolerance);
        AssertClose(expected.Select(bin => bin.Value), variogram.Numbers("values"), tolerance);
    }

    /// <summary>A value as JSON, ready for a query.</summary>
    public static string InQuery(object value) => Uri.EscapeDataString(JsonSerializer.Serialize(value));

    /// <summary>Realisations from the library, each drawn alone so that no batching is shared with the service.</summary>
    public static double[] Draws(FieldPlan plan, long seed, long first = 0, int count = 1)
    {
        double[] values = new double[count * plan.Count];
        for (int i = 0; i < count; i++)
            plan.Draw(seed, first + i, values.AsSpan(i * plan.Count, plan.Count));
        return values;
    }

    public static double[] Minus(this double[] left, double[] right) => [.. left.Zip(right, (a, b) => a - b)];

    public static double Dot(this double[] left, double[] right) => left.Zip(right, (a, b) => a * b).Sum();

    public static double Norm(this double[] vector) => Math.Sqrt(vector.Dot(vector));
}
