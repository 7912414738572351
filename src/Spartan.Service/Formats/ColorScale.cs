using OxyPlot;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Readers;

namespace Spartan.Service.Formats;

/// <summary>The colours of a picture, and the values at their ends if the user gave them.</summary>
internal sealed record ColorScale(OxyPalette Palette, (double Minimum, double Maximum)? Ends)
{
    public const int Colors = 256;

    private const string Reversed = "_r";

    private static readonly Dictionary<string, OxyPalette> Palettes = new()
    {
        ["viridis"] = OxyPalettes.Viridis(Colors),
        ["magma"] = OxyPalettes.Magma(Colors),
        ["inferno"] = OxyPalettes.Inferno(Colors),
        ["plasma"] = OxyPalettes.Plasma(Colors),
        ["cividis"] = OxyPalettes.Cividis(Colors),
        ["bwr"] = OxyPalettes.BlueWhiteRed(Colors),
        ["gray"] = new(Enumerable.Range(0, Colors).Select(level => OxyColor.FromRgb((byte)level, (byte)level, (byte)level))),
    };

    private static readonly Parameter<string> Colormap = Parameter
        .Keyword("colormap", "The colours of a png; _r reverses them.", Palettes.Keys.SelectMany(name => new[] { name, name + Reversed }))
        .WithDefault("viridis");

    private static readonly Parameter<Argument?> Rescale = Parameter.Bulk(
        "rescale",
        ValueKind.Numbers,
        "The values at the two ends of a png's colours, as min,max."
    );

    public static Declaration[] Options { get; } = [Colormap, Rescale];

    public static ColorScale Read(Request request)
    {
        string name = request.Get(Colormap);
        OxyPalette palette = Palettes.TryGetValue(name, out OxyPalette? plain) ? plain : Palettes[name[..^Reversed.Length]].Reverse();
        if (request.Get(Rescale) is not { } given)
            return new ColorScale(palette, null);
        return NumberArray.ReadList(given, request.Work).Span is [double minimum, double maximum] && minimum < maximum
            ? new ColorScale(palette, (minimum, maximum))
            : throw given.Invalid("must be two numbers, min,max, with min below max; a colormap ending in _r reverses the colours");
    }
}
