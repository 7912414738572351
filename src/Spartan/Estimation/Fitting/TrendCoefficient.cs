namespace Spartan.Estimation;

/// <summary>A generalised least-squares coefficient of the mean, in the data's own units.</summary>
public sealed class TrendCoefficient
{
    internal TrendCoefficient(string name, double estimate, double standardError) =>
        (Name, Estimate, StandardError) = (name, estimate, standardError);

    /// <summary>Its term: <c>intercept</c>, <c>x</c>, <c>x^2</c>, <c>x*y</c> and so on, and last <c>drift[0]</c> and its kin.</summary>
    public string Name { get; }

    /// <summary>The coefficient.</summary>
    public double Estimate { get; }

    /// <summary>Its standard error, if the fitted model is taken as true.</summary>
    public double StandardError { get; }
}
