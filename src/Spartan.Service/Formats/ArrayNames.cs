namespace Spartan.Service.Formats;

/// <summary>What formats call the arrays that have no names of their own.</summary>
internal static class ArrayNames
{
    public const string Value = "value",
        Realization = "realization";

    /// <summary>An array's name in a format that has no axis for realisations.</summary>
    public static string NameAt(this ArrayStack arrays, int index) =>
        arrays.Names.Length > 0 ? arrays.Names[index]
        : arrays.IsStacked ? $"{Realization}_{arrays.FirstRealization + index}"
        : Value;
}
