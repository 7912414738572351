using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>An area of use, in degrees from Greenwich. West exceeds east where it crosses the antimeridian.</summary>
internal sealed record GeographicBox(double West, double South, double East, double North)
{
    public static GeographicBox World { get; } = new(-180, -90, 180, 90);

    /// <summary>Itself, or its two parts on either side of the antimeridian.</summary>
    public GeographicBox[] Parts => West <= East ? [this] : [this with { East = 180 }, this with { West = -180 }];

    /// <summary>Proportional to its area on a sphere.</summary>
    public double Size => Width * (Sin(double.DegreesToRadians(North)) - Sin(double.DegreesToRadians(South)));

    private double Width => East - West + (West <= East ? 0 : 360);

    public double SizeWithin(GeographicBox other) => Parts.Sum(part => other.Parts.Sum(otherPart => part.Overlap(otherPart)?.Size ?? 0));

    public bool Intersects(GeographicBox other) => Parts.Any(part => other.Parts.Any(otherPart => part.Overlap(otherPart) is not null));

    public bool Contains(GeographicBox other) => other.Parts.All(inner => Parts.Any(outer => outer.Overlap(inner) == inner));

    /// <summary>Whether a point is within 2° of arc and a fifth of the box's side, as grids are used beyond their zones.</summary>
    public bool IsNear(double longitude, double latitude)
    {
        const double Arc = 2,
            Share = 0.2;
        double height = North - South;
        return Abs(latitude - (South + height / 2)) <= (0.5 + Share) * height + Arc
            && Abs(IEEERemainder(longitude - (West + Width / 2), 360))
                <= (0.5 + Share) * Width + Arc / Cos(double.DegreesToRadians(latitude));
    }

    private GeographicBox? Overlap(GeographicBox other)
    {
        GeographicBox common = new(Max(West, other.West), Max(South, other.South), Min(East, other.East), Min(North, other.North));
        return common.West < common.East && common.South <= common.North ? common : null;
    }
}
