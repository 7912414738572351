namespace Spartan.Service.Pipeline;

/// <summary>An estimate of work, from <see cref="CostModel"/>.</summary>
/// <param name="CoreSeconds">Its time on one core. The library spreads it over all of them.</param>
/// <param name="Remedy">What the user can change to make it less, as a sentence.</param>
internal readonly record struct Cost(double CoreSeconds, string Remedy)
{
    public static Cost None => new(0, "");

    public double Seconds => CoreSeconds / Environment.ProcessorCount;

    /// <summary>The remedy of a sum is that of its larger part.</summary>
    public static Cost operator +(Cost a, Cost b) => new(a.CoreSeconds + b.CoreSeconds, (a.CoreSeconds >= b.CoreSeconds ? a : b).Remedy);

    /// <summary>Work that only one core can do, while the others idle.</summary>
    public static Cost OnOneCore(double seconds, string remedy) => new(seconds * Environment.ProcessorCount, remedy);
}
