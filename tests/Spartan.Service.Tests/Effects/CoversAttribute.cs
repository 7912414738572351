namespace Spartan.Service.Tests.Effects;

/// <summary>Says that a test checks the effect of these parameters against an independent value.</summary>
/// <param name="owners">Routes with blanks between them, or model or grid for the members of those objects.</param>
/// <param name="parameters">The parameters, as the OpenAPI document names them.</param>
[AttributeUsage(AttributeTargets.Method, AllowMultiple = true)]
public sealed class CoversAttribute(string owners, params string[] parameters) : Attribute
{
    public string Owners { get; } = owners;

    public IReadOnlyList<string> Parameters { get; } = parameters;
}
