namespace Spartan.Service.ReferenceSystems;

/// <summary>One way to carry longitude and latitude from one datum to another.</summary>
/// <param name="Area">Where it is meant to be used.</param>
/// <param name="Accuracy">In metres, where EPSG states it.</param>
/// <param name="IsOffshore">Whether that area is at sea, though its box may take in land.</param>
/// <param name="Steps">More than one where it goes through a third datum.</param>
internal sealed record DatumShift(GeographicBox Area, double? Accuracy, bool IsOffshore, ShiftStep[] Steps)
{
    /// <summary>What PROJ calls a ballpark operation, and uses where it knows no shift: longitude and latitude stay as they are.</summary>
    public static DatumShift None { get; } = new(GeographicBox.World, null, IsOffshore: false, []);

    public DatumShift Reversed() => this with { Steps = [.. Steps.Reverse().Select(step => step.Reversed())] };

    public (double Longitude, double Latitude) Apply(double longitude, double latitude)
    {
        foreach (ShiftStep step in Steps)
            (longitude, latitude) = step.Apply(longitude, latitude);
        return (longitude, latitude);
    }
}
