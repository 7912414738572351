namespace Spartan.Geometry;

/// <summary>A change of coordinates, such as a map projection. It may be called from several threads at once.</summary>
/// <param name="from">A place's coordinates.</param>
/// <param name="to">Room for its new ones.</param>
public delegate void CoordinateMap(ReadOnlySpan<double> from, Span<double> to);
