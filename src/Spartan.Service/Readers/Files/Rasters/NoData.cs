namespace Spartan.Service.Readers;

/// <summary>Whether a cell holds a raster's code for no value.</summary>
internal static class NoData
{
    // The ends of float32's range are common codes, and programs print them to anything from two digits to seventeen.
    private const double NearFloatLimit = 3.39e38,
        SixDigits = 1e-5;

    public static bool Matches(double value, double code) =>
        value == code || (Math.Abs(code) > NearFloatLimit && Math.Abs(value / code - 1) < SixDigits);
}
