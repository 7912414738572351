namespace Spartan.Models;

/// <summary>
/// Where a fit looks for a parameter: over the logarithm of (value − <paramref name="Offset"/>), in units of the data's extent
/// raised to <paramref name="LengthPower"/>.
/// </summary>
internal sealed record SearchRange(double Minimum, double Maximum, double[] Starts, int LengthPower = 0, double Offset = 0)
{
    /// <summary>The starts are three to four times apart, from a thousandth of the data's extent to half of it.</summary>
    public static SearchRange Length { get; } = new(1e-7, 100, [0.001, 0.004, 0.015, 0.05, 0.15, 0.5], LengthPower: 1);
}
