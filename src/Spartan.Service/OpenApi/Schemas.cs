using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Spartan.Service.Binding;

namespace Spartan.Service.OpenApi;

/// <summary>The JSON schemas of declarations, in their plain forms. Groups become named components.</summary>
internal sealed class Schemas(OpenApiDocument document)
{
    public static OpenApiSchema Of(JsonSchemaType type) => new() { Type = type };

    public static OpenApiSchema ListOf(IOpenApiSchema items) => new() { Type = JsonSchemaType.Array, Items = items };

    public static OpenApiSchema Bytes() => new() { Type = JsonSchemaType.String, Format = "binary" };

    /// <summary>An object with these members. A request is closed to any others, while an answer may gain some.</summary>
    public OpenApiSchema ObjectOf(Declaration[] members, bool isClosed) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Properties = members.ToDictionary(member => member.Name, IOpenApiSchema (member) => Of(member)),
            Required = members.Where(member => member.IsRequired).Select(member => member.Name).ToHashSet(),
            AdditionalPropertiesAllowed = !isClosed,
        };

    public IOpenApiSchema Named(string name, Func<OpenApiSchema> make)
    {
        if (document.Components?.Schemas?.ContainsKey(name) != true)
            document.AddComponent<IOpenApiSchema>(name, make());
        return new OpenApiSchemaReference(name, document);
    }

    public OpenApiSchema Of(Declaration declared)
    {
        OpenApiSchema schema = TypeOf(declared);
        schema.Description = declared.Description;
        schema.Default = declared.ShownDefault is null ? null : JsonSerializer.SerializeToNode(declared.ShownDefault);
        return schema;
    }

    /// <summary>The type with its range, but without a description or a default.</summary>
    public OpenApiSchema TypeOf(Declaration declared)
    {
        OpenApiSchema schema = declared.Kind switch
        {
            ValueKind.Number => new() { Type = JsonSchemaType.Number, Format = "double" },
            ValueKind.Integer => new() { Type = JsonSchemaType.Integer, Format = "int64" },
            ValueKind.Boolean => Of(JsonSchemaType.Boolean),
            ValueKind.Text => Of(JsonSchemaType.String),
            ValueKind.Numbers => ListOf(Of(JsonSchemaType.Number)),
            ValueKind.Texts => ListOf(Of(JsonSchemaType.String)),
            ValueKind.NamedNumbers => new() { Type = JsonSchemaType.Object, AdditionalProperties = Of(JsonSchemaType.Number) },
            ValueKind.Vectors => ListOf(new OpenApiSchema()),
            ValueKind.Table => new() { OneOf = [AnyObject(), ListOf(AnyObject())] },
            ValueKind.Places => new() { OneOf = [ListOf(new OpenApiSchema()), AnyObject()] },
            ValueKind.Polygons => new() { OneOf = [AnyObject(), ListOf(AnyObject()), Of(JsonSchemaType.String)] },
            ValueKind.File => Bytes(),
            ValueKind.Group => new() { AllOf = [MembersOf(declared)] },
            _ => ListOf(MembersOf(declared)),
        };
        schema.MaxItems = declared.MaxItems;
        if (declared.Choices.Length > 0)
            schema.Enum = [.. declared.Choices.Select(choice => declared.Kind == ValueKind.Text ? choice : JsonNode.Parse(choice)!)];
        if (declared.Range is { } range)
        {
            string minimum = range.Minimum.ToString(CultureInfo.InvariantCulture);
            if (range.ExcludesMinimum)
                schema.ExclusiveMinimum = minimum;
            else
                schema.Minimum = minimum;
            if (double.IsFinite(range.Maximum))
                schema.Maximum = range.Maximum.ToString(CultureInfo.InvariantCulture);
        }

        return schema;
    }

    // Generators take a bare object for one that can have no members.
    private static OpenApiSchema AnyObject() => new() { Type = JsonSchemaType.Object, AdditionalProperties = new OpenApiSchema() };

    private IOpenApiSchema MembersOf(Declaration group) =>
        Named(char.ToUpperInvariant(group.Name[0]) + group.Name[1..].TrimEnd('s'), () => ObjectOf(group.Members, isClosed: true));
}
