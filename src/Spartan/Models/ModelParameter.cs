namespace Spartan.Models;

/// <summary>A parameter of a family. One that has no <paramref name="Search"/> is an amplitude or is optional.</summary>
internal sealed record ModelParameter(string Name, string Description, string Allowed, SearchRange? Search = null, bool IsAmplitude = false)
{
    public static ModelParameter Variance { get; } = new("variance", "The variance without the nugget.", "above 0", IsAmplitude: true);

    public static ModelParameter Range { get; } = new("range", "The length that distances are divided by.", "above 0", SearchRange.Length);
}

/// <summary>
/// Where a fit looks for a parameter: over the logarithm of (value − <paramref name="Offset"/>), in units of the data's extent
/// raised to <paramref name="LengthPower"/>.
/// </summary>
internal sealed record SearchRange(double Minimum, double Maximum, double[] Starts, int LengthPower = 0, double Offset = 0)
{
    public static SearchRange Length { get; } = new(1e-7, 100, [0.001, 0.004, 0.015, 0.05, 0.15, 0.5], LengthPower: 1);
}
