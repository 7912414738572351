using System.ComponentModel.DataAnnotations;

namespace Spartan.Service.Configuration;

/// <summary>The configuration under <c>Spartan</c>. Lists are comma-separated, so that one environment variable holds each.</summary>
internal sealed class Settings
{
    public QueueSettings Queue { get; } = new();

    public LimitSettings Limits { get; } = new();

    public string ApiKeys { get; set; } = "";

    public string CorsOrigins { get; set; } = "";

    /// <summary>Networks, besides loopback, whose X-Forwarded-* headers are believed.</summary>
    public string TrustedProxies { get; set; } = "";

    /// <summary>The folder of datasets; by default the samples that lie beside the program.</summary>
    public string DataDirectory
    {
        get => string.IsNullOrEmpty(field) ? Samples : field;
        set;
    }

    /// <summary>The XYZ template of the tiles that the explorer shows beneath a map; by default there are none.</summary>
    public string BasemapUrl { get; set; } = "";

    /// <summary>The credit that those tiles ask for, as plain text.</summary>
    public string BasemapAttribution { get; set; } = "";

    private static string Samples => Path.Combine(AppContext.BaseDirectory, "datasets");

    public static string[] Items(string list) => list.Split(',', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    public IEnumerable<string> Problems()
    {
        foreach ((string section, object values) in new (string, object)[] { ("Queue", Queue), ("Limits", Limits) })
        {
            List<ValidationResult> results = [];
            Validator.TryValidateObject(values, new ValidationContext(values), results, validateAllProperties: true);
            foreach (ValidationResult result in results)
                yield return $"Spartan:{section}:{result.MemberNames.First()}: {result.ErrorMessage}";
        }

        if (Items(CorsOrigins).Any(origin => origin != "*" && !IsOrigin(origin)))
            yield return "Spartan:CorsOrigins must list origins such as https://maps.example.org, with no path, or be *.";
        if (Items(TrustedProxies).Any(network => !System.Net.IPNetwork.TryParse(network, out _)))
            yield return "Spartan:TrustedProxies must list networks such as 10.0.0.0/8.";
        if (DataDirectory != Samples && !Directory.Exists(DataDirectory))
            yield return $"Spartan:DataDirectory must be a folder, but there is none at {Path.GetFullPath(DataDirectory)}.";
        if (BasemapUrl.Length > 0 && !IsTileTemplate(BasemapUrl))
            yield return "Spartan:BasemapUrl must be a template such as https://tiles.example.org/{z}/{x}/{y}.png, with one host.";
    }

    // The row may be {y}, or Leaflet's {-y} for tiles that are counted from the south.
    private static bool IsTileTemplate(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? uri)
        && uri.Scheme is "http" or "https"
        && Items("{z},{x},y}").All(placeholder => text.Contains(placeholder, StringComparison.Ordinal));

    private static bool IsOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? uri)
        && uri.GetLeftPart(UriPartial.Authority).Equals(text, StringComparison.OrdinalIgnoreCase);
}
