namespace Spartan.Systems;

/// <summary>One way to take the <see cref="FastSum"/> of one part of a model.</summary>
internal interface IPartSum
{
    /// <summary>About how many multiply-adds of a matrix product one sum is worth.</summary>
    double Cost { get; }

    /// <summary>What it holds besides its copy of the points. It is at most <see cref="BoxPairs.MaxListBytes"/>.</summary>
    double PlanBytes { get; }

    void AddTo(double[] weights, double[] sums, CancellationToken cancellation);
}
