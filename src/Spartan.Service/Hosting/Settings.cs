using System.ComponentModel.DataAnnotations;

namespace Spartan.Service.Hosting;

/// <summary>The configuration under <c>Spartan</c>. Lists are comma-separated, so that one environment variable holds each.</summary>
internal sealed class Settings
{
    public QueueSettings Queue { get; } = new();

    public LimitSettings Limits { get; } = new();

    public string ApiKeys { get; set; } = "";

    public string CorsOrigins { get; set; } = "";

    /// <summary>Networks, besides loopback, whose X-Forwarded-* headers are believed.</summary>
    public string TrustedProxies { get; set; } = "";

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
    }

    private static bool IsOrigin(string text) =>
        Uri.TryCreate(text, UriKind.Absolute, out Uri? uri)
        && uri.GetLeftPart(UriPartial.Authority).Equals(text, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The runtime's processor count and available memory follow a container's limits, so these defaults do too.</summary>
internal sealed class QueueSettings
{
    [Range(1, 1024)]
    public int Workers { get; set; } = Math.Max(2, Environment.ProcessorCount);

    // A 4K screen of 256-pixel tiles is 160 requests.
    [Range(0, 100_000)]
    public int Capacity { get; set; } = 192;

    // The rest is for the buffer pool, the runtime and garbage not yet collected.
    [Range(16, 1 << 24)]
    public int MemoryBudgetMb { get; set; } = (int)Math.Max(16, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes * 6 / 10 >> 20);

    [Range(0.01, 86_400)]
    public double TimeLimitSeconds { get; set; } = 300;

    /// <summary>How long a client may take to send or to read each piece of a body.</summary>
    [Range(0.01, 86_400)]
    public double StallSeconds { get; set; } = 15;

    /// <summary>How long new work is still taken after readiness fails, while a load balancer notices.</summary>
    [Range(0.0, 3600)]
    public double DrainSeconds { get; set; }
}

internal sealed class LimitSettings
{
    [Range(1, 1 << 28)]
    public int MaxValues { get; set; } = 10_000_000;

    [Range(1, 1 << 29)]
    public int MaxCells { get; set; } = 8192 * 8192;

    [Range(1, int.MaxValue)]
    public int MaxRealizations { get; set; } = 1_000_000;

    [Range(1, 10_000_000)]
    public int MaxRows { get; set; } = 2_000_000;

    [Range(1024, 1 << 29)]
    public int MaxBodyBytes { get; set; } = 256 << 20;
}
