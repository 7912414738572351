using System.Runtime.CompilerServices;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>The lags that a directional variogram counts: within an angle of a line, and within a bandwidth of it.</summary>
internal sealed class Sector
{
    // With π to twelve digits, pairs of gridded data that lie exactly on a sector's edge fall on the same side as in gstat.
    private const double Degree = 3.14159265359 / 180;

    // Keeps a lag that is along the line but for rounding, even with no tolerance, in a cone.
    private const double ConeRounding = 1e-14;

    private readonly double _east,
        _north,
        _up,
        _minCosine,
        _squaredBandwidth;

    // 1 in a cone, and 0 where only the horizontal direction matters.
    private readonly double _verticalWeight;

    private Sector(VariogramOptions options)
    {
        (_east, _north, _up) = DirectionOf(options);
        _verticalWeight = options.Dip is null ? 0 : 1;
        _minCosine = options.AngleTolerance < 90 ? Math.Cos(options.AngleTolerance * Degree) - _verticalWeight * ConeRounding : 0;
        _squaredBandwidth = Math.Pow(options.Bandwidth ?? double.PositiveInfinity, 2);
    }

    /// <summary>The sector, or null if every lag counts.</summary>
    public static Sector? Of(VariogramOptions options) =>
        options.HasDirection && (options.AngleTolerance < 90 || options.Bandwidth is not null) ? new Sector(options) : null;

    public static (double East, double North, double Up) DirectionOf(VariogramOptions options)
    {
        (double east, double north) = Math.SinCos((options.Azimuth ?? 0) * Degree);
        (double up, double level) = double.SinCosPi((options.Dip ?? 0) / 180);
        return (east * level, north * level, up);
    }

    /// <summary>A mask of the lags that do not count. One of length 0 has no direction, and counts in every sector.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Excludes<V>(V x, V y, V z)
        where V : unmanaged, ILanes<V>
    {
        V squared = x * x + y * y + z * z * V.Of(_verticalWeight),
            along = (x * V.Of(_east) + y * V.Of(_north) + z * V.Of(_up)) & V.OfBits(long.MaxValue);
        return V.LessThan(along / V.Sqrt(squared), V.Of(_minCosine)) | V.LessThan(V.Of(_squaredBandwidth), squared - along * along);
    }
}
