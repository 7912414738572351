using Spartan.Estimation;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Readers;

namespace Spartan.Service.Features;

/// <summary>The directions of a variogram: none, one, or several at once.</summary>
internal static class Directions
{
    private const int MaxDirections = 36;

    private static readonly Interval Slopes = Interval.From(-90, 90);

    private static readonly Parameter<double?> Dip = Parameter.Number(
        "dip",
        "In 3-D, takes only pairs in a cone that rises by these degrees along azimuth; 90 is vertical.",
        Slopes
    );

    private static readonly Parameter<Argument?> Azimuths = Parameter.Bulk(
            "azimuths",
            ValueKind.Numbers,
            "Several values of azimuth, for a variogram in each."
        ),
        Dips = Parameter.Bulk("dips", ValueKind.Numbers, "Several values of dip; beside azimuths, one for each.");

    private static readonly Parameter<double?> Bandwidth = Parameter.Number(
        "bandwidth",
        "The furthest that a pair may stray sideways from the direction.",
        Interval.Above(0)
    );

    public static Declaration[] Parameters { get; } = [Azimuths, Dip, Dips, Bandwidth];

    /// <summary>Whether the answer's rows must say which direction they belong to.</summary>
    public static bool AreListed(Request request) => request.Has(Azimuths) || request.Has(Dips);

    public static VariogramOptions[] Read(Request request)
    {
        VariogramOptions common = VariogramInput.Read(request, hasDirection: AreListed(request) || request.Has(Dip)) with
        {
            Bandwidth = request.Get(Bandwidth),
        };
        double?[] azimuths = Angles(request, Azimuths, VariogramInput.Azimuth),
            dips = Angles(request, Dips, Dip);
        if (azimuths.Length > 1 && dips.Length > 1 && azimuths.Length != dips.Length)
            throw request.Invalid(Dips, $"must hold one angle, or one for each of the {azimuths.Length} azimuths, but holds {dips.Length}");
        return
        [
            .. Enumerable
                .Range(0, Math.Max(azimuths.Length, dips.Length))
                .Select(i => common with { Azimuth = azimuths[i % azimuths.Length], Dip = dips[i % dips.Length] }),
        ];
    }

    private static double?[] Angles(Request request, Parameter<Argument?> several, Parameter<double?> one)
    {
        if (request.Get(several) is not { } given)
            return [request.Get(one)];
        if (request.Has(one))
            throw given.Invalid($"cannot be given together with {one.Name}");
        ReadOnlyMemory<double> angles = NumberArray.ReadList(given, request.Work);
        return angles.Length is > 0 and <= MaxDirections && angles.ToArray().All(one.Range!.Contains)
            ? [.. angles.ToArray().Select(angle => (double?)angle)]
            : throw given.Invalid($"must hold 1 to {MaxDirections} angles, each {one.Range}");
    }
}
