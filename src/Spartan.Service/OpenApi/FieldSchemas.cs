using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Spartan.Service.Requests;

namespace Spartan.Service.OpenApi;

/// <summary>JSON schemas of fields, in their plain forms. Groups become named components.</summary>
internal sealed class FieldSchemas(OpenApiDocument document)
{
    public static OpenApiSchema Of(JsonSchemaType type) => new() { Type = type };

    public static OpenApiSchema ListOf(IOpenApiSchema items) => new() { Type = JsonSchemaType.Array, Items = items };

    public OpenApiSchema ObjectOf(IEnumerable<Field> fields, bool closed) =>
        new()
        {
            Type = JsonSchemaType.Object,
            Properties = fields.ToDictionary(field => field.Name, Of),
            AdditionalPropertiesAllowed = !closed,
        };

    public IOpenApiSchema Named(string name, Func<OpenApiSchema> make)
    {
        if (document.Components?.Schemas?.ContainsKey(name) != true)
            document.AddComponent<IOpenApiSchema>(name, make());
        return new OpenApiSchemaReference(name, document);
    }

    public IOpenApiSchema Of(Field field)
    {
        IOpenApiSchema Members() =>
            Named(char.ToUpperInvariant(field.Name[0]) + field.Name[1..].TrimEnd('s'), () => ObjectOf(field.Members, closed: true));
        OpenApiSchema schema = field.Kind switch
        {
            FieldKind.Number => new() { Type = JsonSchemaType.Number, Format = "double" },
            FieldKind.Integer => new() { Type = JsonSchemaType.Integer, Format = "int64" },
            FieldKind.Boolean => Of(JsonSchemaType.Boolean),
            FieldKind.Text => new()
            {
                Type = JsonSchemaType.String,
                Enum = field.Choices.Length == 0 ? null : [.. field.Choices.Select(choice => (JsonNode)choice)],
            },
            FieldKind.Numbers => ListOf(Of(JsonSchemaType.Number)),
            FieldKind.Texts => ListOf(Of(JsonSchemaType.String)),
            FieldKind.Vectors => ListOf(new OpenApiSchema()),
            FieldKind.Table => new() { OneOf = [Of(JsonSchemaType.Object), ListOf(Of(JsonSchemaType.Object))] },
            FieldKind.Places => new() { OneOf = [ListOf(new OpenApiSchema()), Of(JsonSchemaType.Object)] },
            FieldKind.Group => new() { AllOf = [Members()] },
            _ => ListOf(Members()),
        };
        schema.Description = field.Description;
        return schema;
    }
}
