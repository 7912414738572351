namespace Spartan;

/// <summary>Checks at the public boundary. Each error gives the parameter, its value and what is allowed.</summary>
internal static class Require
{
    public static ArgumentException Invalid(string name, string problem) => new InvalidArgumentException(name, problem);

    /// <summary>Makes something, and puts a path such as "components[0]." before the name of any argument that it refuses.</summary>
    public static T Within<T>(string path, Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InvalidArgumentException invalid)
        {
            throw Invalid(path + invalid.ParamName, invalid.Problem);
        }
    }

    public static double Finite(double value, string name) =>
        double.IsFinite(value) ? value : throw Invalid(name, Invariant($"must be a finite number, but is {value}"));

    public static double Positive(double value, string name) =>
        Finite(value, name) > 0 ? value : throw Invalid(name, Invariant($"must be above 0, but is {value}"));

    public static double NonNegative(double value, string name) =>
        Finite(value, name) >= 0 ? value : throw Invalid(name, Invariant($"must be 0 or more, but is {value}"));

    public static double Between(double value, double minimum, double maximum, string name) =>
        value >= minimum && value <= maximum
            ? value
            : throw Invalid(name, Invariant($"must be from {minimum} to {maximum}, but is {value}"));

    public static int Between(int value, int minimum, int maximum, string name) => (int)Between((double)value, minimum, maximum, name);

    public static void AllFinite(ReadOnlySpan<double> values, string name) => AllFrom(double.MinValue, values, name, "finite");

    public static void AllNonNegative(ReadOnlySpan<double> values, string name) => AllFrom(0, values, name, "finite and 0 or more");

    public static void Length(int actual, long wanted, string name)
    {
        if (actual != wanted)
            throw Invalid(name, Invariant($"must hold {wanted} values, but holds {actual}"));
    }

    /// <summary>A result that left the range of float64 is refused, never returned.</summary>
    public static double Representable(double value, string what) => double.IsFinite(value) ? value : throw BeyondFloat64(what);

    public static NotComputableException BeyondFloat64(string what) =>
        new($"{what} is beyond the range of float64. Use units that bring the lengths and the variance nearer to 1.");

    private static void AllFrom(double minimum, ReadOnlySpan<double> values, string name, string allowed)
    {
        for (int i = 0; i < values.Length; i++)
        {
            if (!(values[i] >= minimum && values[i] <= double.MaxValue))
                throw Invalid(name, Invariant($"must be {allowed}, but number {i + 1} is {values[i]}"));
        }
    }
}
