using System.ComponentModel;
using Microsoft.Extensions.Options;

namespace Spartan.Service.Configuration;

internal static class SettingsSetup
{
    public static void AddSettings(this WebApplicationBuilder builder) =>
        builder.Services.AddSingleton(services => Read(services.GetRequiredService<IConfiguration>().GetSection("Spartan")));

    /// <summary>Reads and checks the settings. A misspelt name stops the start, since ignoring it could leave the service open.</summary>
    public static Settings Read(IConfigurationSection section)
    {
        // A list may also be written as an array, whose items arrive as children.
        string[] lists = [nameof(Settings.ApiKeys), nameof(Settings.CorsOrigins), nameof(Settings.TrustedProxies)];
        Dictionary<string, string?> values = section
            .AsEnumerable(makePathsRelative: true)
            .Where(pair => pair.Value is not null)
            .GroupBy(pair =>
                lists.FirstOrDefault(list => pair.Key.Split(':')[0].Equals(list, StringComparison.OrdinalIgnoreCase)) ?? pair.Key
            )
            .ToDictionary(group => group.Key, group => (string?)string.Join(',', group.Select(pair => pair.Value)));
        var settings = new Settings();
        string[] problems;
        try
        {
            new ConfigurationBuilder()
                .AddInMemoryCollection(values)
                .Build()
                .Bind(settings, binder => binder.ErrorOnUnknownConfiguration = true);
            problems = [.. settings.Problems()];
        }
        catch (InvalidOperationException unreadable)
        {
            // The binder's own words are about its options and our classes, and give no cure.
            problems = [.. Unreadable(values).DefaultIfEmpty($"Under Spartan: {unreadable.Message}")];
        }

        return problems.Length == 0 ? settings : throw new OptionsValidationException("Spartan", typeof(Settings), problems);
    }

    private static IEnumerable<string> Unreadable(Dictionary<string, string?> values)
    {
        Dictionary<string, Type> known = SettingsIn(typeof(Settings)).ToDictionary(StringComparer.OrdinalIgnoreCase);
        foreach ((string name, string? value) in values)
        {
            if (!known.TryGetValue(name, out Type? type))
            {
                yield return $"Spartan:{name} is not a setting. The settings are {string.Join(", ", known.Keys)}.";
            }
            else if (!TypeDescriptor.GetConverter(type).IsValid(value!))
            {
                string wanted = type == typeof(double) ? "a number, such as 0.5" : $"a whole number up to {int.MaxValue}";
                yield return $"Spartan:{name} must be {wanted}, with no unit or commas.";
            }
        }
    }

    private static IEnumerable<(string Name, Type Type)> SettingsIn(Type group) =>
        group
            .GetProperties()
            .SelectMany(property =>
                property.CanWrite ? [(property.Name, Nullable.GetUnderlyingType(property.PropertyType) ?? property.PropertyType)]
                : property.PropertyType.Assembly == group.Assembly
                    ? SettingsIn(property.PropertyType).Select(inner => ($"{property.Name}:{inner.Name}", inner.Type))
                : []
            );
}
