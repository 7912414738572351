using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>Least squares uses one criterion at every stage. For an anisotropic model that needs variograms by direction.</summary>
internal sealed class LeastSquaresCriteria(FitData data, VariogramOptions options, List<string> warnings, CancellationToken cancellation)
    : FitCriteria
{
    private VariogramMisfit? _plain,
        _directional;

    public override double Bytes(int axes, bool anisotropic) => EmpiricalVariogram.Bytes(data.Samples, options);

    public override FitCriterion For(FitStage stage, Metric metric, bool anisotropic) =>
        anisotropic
            ? _directional ??= new VariogramMisfit(data, options, directional: true, warnings, cancellation)
            : _plain ??= new VariogramMisfit(data, options, directional: false, warnings, cancellation);
}
