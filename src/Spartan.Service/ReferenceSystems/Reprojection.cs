namespace Spartan.Service.ReferenceSystems;

/// <summary>
/// Carries points from one system to another: back through the first projection, through a datum shift, and on through the second.
/// Shifts for the same two datums differ by up to tens of metres, so each point gets the one that PROJ 9.1 would choose: the most
/// accurate whose area holds the point, and among equals the one that covers most of the smaller system's area of use.
/// </summary>
internal sealed class Reprojection
{
    private readonly HorizontalSystem _source;
    private readonly HorizontalSystem _target;
    private readonly (Envelope Envelope, DatumShift Shift)[] _regionalShifts;
    private readonly DatumShift _shiftElsewhere;

    public Reprojection(HorizontalSystem source, HorizontalSystem target)
    {
        (_source, _target) = (source, target);
        GeographicBox area = source.Area.Size < target.Area.Size ? source.Area : target.Area;
        DatumShift[] shifts =
            source.GeographicCode == target.GeographicCode
                ? []
                :
                [
                    .. EpsgTable
                        .ShiftsBetween(source.GeographicCode, target.GeographicCode)
                        .Where(shift => shift.Area.Intersects(source.Area) && shift.Area.Intersects(target.Area))
                        .OrderBy(shift => shift.Accuracy is null)
                        .ThenByDescending(shift => shift.Area.SizeWithin(area))
                        .ThenBy(shift => shift.Accuracy),
                ];
        _regionalShifts =
        [
            .. from shift in shifts
            orderby shift.Accuracy ?? double.PositiveInfinity
            from part in shift.Area.Parts
            select (Envelope.Of(part, source), shift),
        ];
        _shiftElsewhere = shifts.Any(shift => shift.Area.Contains(area))
            ? shifts.FirstOrDefault(shift => !shift.Steps.Any(step => step is GridStep), shifts[0])
            : DatumShift.None;
    }

    /// <summary>Longitude or easting comes first, in each system's own unit. Both are NaN where the point has no image.</summary>
    public (double X, double Y) Apply(double x, double y)
    {
        (double longitude, double latitude) = _source.ToDegrees(x, y);
        if (_source.IsGeographic)
            (x, y) = _source.FromDegrees(longitude, latitude);
        (longitude, latitude) = Shift(x, y, longitude, latitude);
        (x, y) = _target.FromDegrees(longitude, latitude);
        return double.IsFinite(x) && double.IsFinite(y) ? (x, y) : (double.NaN, double.NaN);
    }

    private (double Longitude, double Latitude) Shift(double x, double y, double longitude, double latitude)
    {
        foreach ((Envelope envelope, DatumShift shift) in _regionalShifts)
        {
            if (envelope.Contains(x, y) && shift.Apply(longitude, latitude) is var shifted && !double.IsNaN(shifted.Longitude))
                return shifted;
        }

        return _shiftElsewhere.Apply(longitude, latitude);
    }

    /// <summary>PROJ judges a point by the rectangle that holds a shift's area in the source's coordinates, not by the area itself.</summary>
    private readonly record struct Envelope(double MinX, double MinY, double MaxX, double MaxY)
    {
        // As in PROJ, so that the rectangles are the same.
        private const int StepsPerSide = 20;

        public static Envelope Of(GeographicBox area, HorizontalSystem system)
        {
            if (area == GeographicBox.World)
                return new Envelope(double.MinValue, double.MinValue, double.MaxValue, double.MaxValue);

            Envelope envelope = new(double.MaxValue, double.MaxValue, double.MinValue, double.MinValue);
            for (int step = 0; step <= StepsPerSide; step++)
            {
                double longitude = double.Lerp(area.West, area.East, (double)step / StepsPerSide),
                    latitude = double.Lerp(area.South, area.North, (double)step / StepsPerSide);
                envelope = envelope
                    .With(system.FromDegrees(longitude, area.South))
                    .With(system.FromDegrees(longitude, area.North))
                    .With(system.FromDegrees(area.West, latitude))
                    .With(system.FromDegrees(area.East, latitude));
            }

            return envelope;
        }

        public bool Contains(double x, double y) => x >= MinX && x <= MaxX && y >= MinY && y <= MaxY;

        private Envelope With((double X, double Y) point) =>
            double.IsFinite(point.X) && double.IsFinite(point.Y)
                ? new Envelope(Math.Min(MinX, point.X), Math.Min(MinY, point.Y), Math.Max(MaxX, point.X), Math.Max(MaxY, point.Y))
                : this;
    }
}
