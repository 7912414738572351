namespace Spartan.Systems;

/// <summary>When a covariance matrix counts as singular. A pivot is a datum's variance given the data before it.</summary>
internal static class Pivots
{
    /// <summary>
    /// The least share of the sill that a datum may add to what the others already say. Covariances are right to about 1e-15, so
    /// this keeps five digits of the smallest pivot.
    /// </summary>
    public const double Floor = 1e-10;

    /// <summary>A nugget of this share of the sill keeps every pivot well clear of the floor, as no pivot is below the nugget.</summary>
    public const double SafeNugget = 100 * Floor;
}
