namespace Spartan.Service.ReferenceSystems;

/// <summary>
/// Carries points from one system to another: back through the first projection, through a datum shift, and on through the second.
/// Shifts for the same two datums differ by up to tens of metres, so each point gets the one that PROJ 9.1 would choose. The
/// shifts are ranked by how much they cover of the smaller system's area of use. The first that holds the point is taken, unless a
/// later one holds it too, is not meant for the sea, and is either more accurate, or as accurate and strictly inside it.
/// </summary>
internal sealed class Reprojection
{
    private readonly HorizontalSystem _source;
    private readonly HorizontalSystem _target;
    private readonly (Envelope Envelope, DatumShift Shift)[] _regionalShifts;
    private readonly DatumShift _shiftElsewhere;

    private Reprojection(HorizontalSystem source, HorizontalSystem target, DatumShift[] shifts, DatumShift shiftElsewhere)
    {
        _source = source;
        _target = target;
        _regionalShifts = [.. from shift in shifts from part in shift.Area.Parts select (Envelope.Of(part, source), shift)];
        _shiftElsewhere = shiftElsewhere;
    }

    /// <summary>Null if either system cannot be transformed, or PROJ's answer for the pair is known to be wrong.</summary>
    public static Reprojection? Between(HorizontalSystem? source, HorizontalSystem? target)
    {
        if (source is not { CanBeTransformed: true } || target is not { CanBeTransformed: true })
            return null;
        if (source.GeographicCode == target.GeographicCode)
            return new Reprojection(source, target, [], DatumShift.None);

        GeographicBox area = source.Area.Size < target.Area.Size ? source.Area : target.Area;
        DatumShift[] shifts =
        [
            .. EpsgTable
                .ShiftsBetween(source.GeographicCode, target.GeographicCode)
                .Where(shift => shift.Area.Intersects(source.Area) && shift.Area.Intersects(target.Area))
                .OrderBy(shift => shift.Accuracy is null)
                .ThenByDescending(shift => shift.Area.SizeWithin(area))
                .ThenBy(shift => shift.Accuracy),
        ];
        if (shifts.Any(shift => shift.Area.Contains(area)))
        {
            DatumShift withoutGrid = shifts.FirstOrDefault(shift => !shift.Steps.Any(step => step is GridStep), shifts[0]);
            return new Reprojection(source, target, shifts, withoutGrid);
        }

        // PROJ takes two such datums to differ in their prime meridians alone, and so ignores their shifts, of 100 m or so.
        bool isMistakenForOneDatum = source.Ellipsoid == target.Ellipsoid && source.PrimeMeridian != target.PrimeMeridian;
        return isMistakenForOneDatum ? null : new Reprojection(source, target, shifts, DatumShift.None);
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
        DatumShift? best = null;
        Envelope bestEnvelope = default;
        (double, double) result = default;
        foreach ((Envelope envelope, DatumShift shift) in _regionalShifts)
        {
            bool isBetter =
                best is null
                || (
                    !shift.IsOffshore
                    && (
                        shift.Accuracy < best.Accuracy
                        || (shift.Accuracy is not null && shift.Accuracy == best.Accuracy && envelope.IsInside(bestEnvelope))
                    )
                );
            if (isBetter && envelope.Contains(x, y) && shift.Apply(longitude, latitude) is { Longitude: not double.NaN } shifted)
                (best, bestEnvelope, result) = (shift, envelope, shifted);
        }

        return best is null ? _shiftElsewhere.Apply(longitude, latitude) : result;
    }

    /// <summary>PROJ judges a point by the rectangle that holds a shift's area in the source's coordinates.</summary>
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

        public bool IsInside(Envelope outer) => MinX > outer.MinX && MinY > outer.MinY && MaxX < outer.MaxX && MaxY < outer.MaxY;

        private Envelope With((double X, double Y) point) =>
            double.IsFinite(point.X) && double.IsFinite(point.Y)
                ? new Envelope(Math.Min(MinX, point.X), Math.Min(MinY, point.Y), Math.Max(MaxX, point.X), Math.Max(MaxY, point.Y))
                : this;
    }
}
