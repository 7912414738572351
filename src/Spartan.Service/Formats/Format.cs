using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

internal delegate void Encoder(Answer answer, ResponseBody output);

/// <summary>An output format. It says what it can hold, so that nothing else needs to know which one it is.</summary>
/// <param name="name">The value of <c>format</c> that asks for it.</param>
/// <param name="contentType">Its content type.</param>
/// <param name="secondsPerValue">About how long it takes to encode and send one value.</param>
internal abstract class Format(string name, string contentType, double secondsPerValue)
{
    public string Name => name;

    public string ContentType => contentType;

    public string MediaType => contentType.Split(';')[0];

    public double SecondsPerValue => secondsPerValue;

    /// <summary>The endings of a path that ask for it.</summary>
    public virtual string[] Extensions => [name];

    /// <summary>The parameters that steer it.</summary>
    public virtual Declaration[] Options => [];

    /// <summary>The headers that it alone sets.</summary>
    public virtual Declaration[] Headers => [];

    /// <summary>Whether the body has every part of an answer by name, warnings too. Otherwise they go in headers.</summary>
    public virtual bool IsSelfDescribing => false;

    /// <summary>Whether it shows where each value lies, so that the input must be kept beside the values.</summary>
    public virtual bool ShowsCoordinates => false;

    /// <summary>Whether it draws the answer's plot instead of its arrays.</summary>
    public virtual bool IsPlot => false;

    /// <summary>If not, it shows only the first, so no other need be computed.</summary>
    public virtual bool HoldsSeveralArrays(Places places) => true;

    /// <summary>Refuses, before any work, arrays over these places that it cannot hold.</summary>
    public virtual void RequireHolds(Places places, int arrays) { }

    /// <summary>Refuses, before any work, a curve with more points than it can hold.</summary>
    public virtual void RequireHoldsCurve(int points, string path) { }

    /// <summary>Reads its options, so that a bad one is refused before any work, and gives the function that writes an answer.</summary>
    public abstract Encoder Bind(Request request);

    protected void RequireMap(Places places)
    {
        if (places.Locations is not Grid { Dimension: 2 })
            throw new InvalidInputException("format", $"{Name} needs a 2-D grid; use npy, json or csv");
    }

    protected void RequireGrid(Places places)
    {
        if (places.Locations is not Grid)
            throw new InvalidInputException("format", $"{Name} needs a grid; use geojson, npy, json or csv");
    }
}
