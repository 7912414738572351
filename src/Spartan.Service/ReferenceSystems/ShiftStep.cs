using System.Text.Json.Serialization;

namespace Spartan.Service.ReferenceSystems;

/// <summary>A step of a datum shift. It takes and gives degrees from Greenwich.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(HelmertStep), "helmert")]
[JsonDerivedType(typeof(OffsetStep), "offset")]
[JsonDerivedType(typeof(GridStep), "grid")]
internal abstract record ShiftStep
{
    public abstract (double Longitude, double Latitude) Apply(double longitude, double latitude);

    public abstract ShiftStep Reversed();
}

/// <summary>A translation, rotation and scaling of geocentric coordinates, as the three rows of a 3 × 4 affine matrix.</summary>
internal sealed record HelmertStep(Ellipsoid Source, double[] Matrix, Ellipsoid Target) : ShiftStep
{
    public override (double Longitude, double Latitude) Apply(double longitude, double latitude)
    {
        (double x, double y, double z) = Source.ToGeocentric(double.DegreesToRadians(longitude), double.DegreesToRadians(latitude));
        double Row(int row) => At(row, 0) * x + At(row, 1) * y + At(row, 2) * z + At(row, 3);
        (longitude, latitude) = Target.FromGeocentric(Row(0), Row(1), Row(2));
        return (double.RadiansToDegrees(longitude), double.RadiansToDegrees(latitude));
    }

    // The linear part is a rotation times a scale, so its inverse is its transpose over the scale's square.
    public override ShiftStep Reversed()
    {
        double scaleSquared = At(0, 0) * At(0, 0) + At(0, 1) * At(0, 1) + At(0, 2) * At(0, 2);
        double[] Row(int row) =>
            [At(0, row), At(1, row), At(2, row), -(At(0, row) * At(0, 3) + At(1, row) * At(1, 3) + At(2, row) * At(2, 3))];
        return new HelmertStep(Target, [.. Enumerable.Range(0, 3).SelectMany(Row).Select(entry => entry / scaleSquared)], Source);
    }

    private double At(int row, int column) => Matrix[4 * row + column];
}

/// <summary>The same offset everywhere, in degrees.</summary>
internal sealed record OffsetStep(double Eastward, double Northward) : ShiftStep
{
    public override (double Longitude, double Latitude) Apply(double longitude, double latitude) =>
        (longitude + Eastward, latitude + Northward);

    public override ShiftStep Reversed() => new OffsetStep(-Eastward, -Northward);
}

/// <summary>An offset that is read from a national grid, and NaN outside it.</summary>
internal sealed record GridStep(string GridName, bool IsReversed) : ShiftStep
{
    private readonly OffsetGrid _grid = EpsgTable.ReadGrid(GridName);

    public override (double Longitude, double Latitude) Apply(double longitude, double latitude)
    {
        (double eastward, double northward) = _grid.At(longitude, latitude);
        if (!IsReversed)
            return (longitude + eastward, latitude + northward);

        // The offset changes by centimetres over its own length, so one correction leaves less than a millimetre.
        (double Eastward, double Northward) corrected = _grid.At(longitude - eastward, latitude - northward);
        return double.IsNaN(corrected.Eastward)
            ? (longitude - eastward, latitude - northward)
            : (longitude - corrected.Eastward, latitude - corrected.Northward);
    }

    public override ShiftStep Reversed() => this with { IsReversed = !IsReversed };
}
