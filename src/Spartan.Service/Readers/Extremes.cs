using System.Numerics;
using System.Runtime.InteropServices;

namespace Spartan.Service.Readers;

/// <summary>The range of values that may have gaps. TensorPrimitives.MinNumber and its kin will not do: they give NaN for a long span with one.</summary>
internal readonly record struct Extremes(double Minimum, double Maximum)
{
    /// <summary>NaN if there is no value at all, so that it passes no limit.</summary>
    public double Magnitude => Math.Max(-Minimum, Maximum);

    public static Extremes Of(ReadOnlySpan<double> values)
    {
        ReadOnlySpan<Vector<double>> vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        (Vector<double> lows, Vector<double> highs) = (new Vector<double>(double.NaN), new Vector<double>(double.NaN));
        foreach (Vector<double> vector in vectors)
            (lows, highs) = (Vector.MinNumber(lows, vector), Vector.MaxNumber(highs, vector));
        (double minimum, double maximum) = (double.NaN, double.NaN);
        for (int lane = 0; lane < Vector<double>.Count; lane++)
            (minimum, maximum) = (double.MinNumber(minimum, lows[lane]), double.MaxNumber(maximum, highs[lane]));
        foreach (double value in values[(vectors.Length * Vector<double>.Count)..])
            (minimum, maximum) = (double.MinNumber(minimum, value), double.MaxNumber(maximum, value));
        return new Extremes(minimum, maximum);
    }
}
