using MathNet.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// The weak prior of a ranking, which leans towards a plain field: isotropic, with some nugget, no hole effect, and a range within
/// the data's extent (compare Simpson et al. 2017, and Fuglstad et al. 2019). Each parameter has Student's t distribution about its
/// axis's centre, and axes of one name have it jointly. Its tails are heavy, so data that speak clearly overrule it.
/// </summary>
internal sealed class Prior(IReadOnlyList<SearchAxis> axes)
{
    private const double DegreesOfFreedom = 4;

    private readonly int[][] _groups =
    [
        .. Enumerable.Range(0, axes.Count).GroupBy(i => (axes[i].Part, axes[i].Name)).Select(group => group.ToArray()),
    ];

    public double LogDensity(double[] point) =>
        _groups.Sum(group =>
        {
            double half = group.Length / 2.0,
                width = Width(group);
            return SpecialFunctions.GammaLn(DegreesOfFreedom / 2 + half)
                - SpecialFunctions.GammaLn(DegreesOfFreedom / 2)
                - half * Math.Log(Math.PI * width)
                - (DegreesOfFreedom / 2 + half) * Math.Log(1 + SquaredOffset(group, point) / width);
        });

    /// <summary>
    /// For each axis, the precision of the normal distribution that has the same centre, and the same slope at the point.
    /// </summary>
    public double[] Precisions(double[] point)
    {
        double[] precisions = new double[axes.Count];
        foreach (int[] group in _groups)
            Array.ForEach(group, i => precisions[i] = (DegreesOfFreedom + group.Length) / (Width(group) + SquaredOffset(group, point)));
        return precisions;
    }

    private double Width(int[] group) => DegreesOfFreedom * Math.Pow(axes[group[0]].Spread, 2);

    private double SquaredOffset(int[] group, double[] point) => group.Sum(i => Math.Pow(point[i] - axes[i].Centre, 2));
}
