using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Service.Requests;

/// <summary>Reads the <c>model</c> field: as a whole model, or as the families to fit and what to hold.</summary>
internal static class ModelBinder
{
    private static readonly ModelParameter[] Parameters =
    [
        .. ModelCatalog.Families.SelectMany(family => family.Parameters).DistinctBy(p => p.Name),
    ];

    private static readonly Field[] CommonFields =
    [
        .. Parameters.Select(parameter => new Field(
            parameter.Name,
            FieldKind.Number,
            $"{parameter.Description} Allowed: {parameter.Allowed}."
        )),
        new("dimension", FieldKind.Integer, "The dimension of space; by default 2."),
        new("nugget", FieldKind.Number, "White noise that adds to the variance at lag 0 only; by default 0."),
        new("anisotropy", FieldKind.Group, "Geometric anisotropy, as gstat's anis.")
        {
            Members =
            [
                new("azimuth", FieldKind.Number, "The major axis, in degrees clockwise from north (+y)."),
                new("ratio", FieldKind.Number, "The minor length over the major, at most 1."),
                new("dip", FieldKind.Number, "In 3-D, the degrees by which the major axis rises."),
                new("roll", FieldKind.Number, "In 3-D, the degrees by which the other axes turn about the major one."),
                new("verticalRatio", FieldKind.Number, "In 3-D, the third length over the major, at most 1."),
            ],
        },
    ];

    private static readonly Field TypeField = new(
        "type",
        FieldKind.Text,
        $"The family: {string.Join(", ", ModelCatalog.Families.Select(f => f.Name))} or sum."
    )
    {
        Choices = [.. ModelCatalog.Families.Select(family => family.Name)],
    };

    public static Field Field { get; } =
        new("model", FieldKind.Group, "The covariance model; /v1/models lists the families.")
        {
            Members =
            [
                TypeField with
                {
                    Choices = [.. TypeField.Choices, ModelCatalog.Sum],
                },
                .. CommonFields,
                new("components", FieldKind.Groups, "For a sum, the models to add.") { Members = [TypeField, .. CommonFields] },
            ],
        };

    public static CovarianceModel Model(FieldSet request) => Model(request.Group("model") ?? throw request.Missing("model"), null);

    public static CovarianceModel Model(FieldSet model, int? dimension)
    {
        Part[] parts = Parts(model);
        int space = Dimension(parts, model, dimension) ?? 2;
        RadialModel[] models = Array.ConvertAll(parts, part =>
        {
            Anisotropy? anisotropy = part.Anisotropy?.Build(() =>
                ModelTemplate.AnisotropyOf(Values(part.Anisotropy, ModelTemplate.AnisotropyNames))
            );
            return part.Fields.Build(() => part.Family.Create(part.Values, space, part.Fields.Number("nugget") ?? 0, anisotropy));
        });
        return parts[0].Fields == model ? models[0] : model.Build(() => new SumModel(models, model.Number("nugget") ?? 0));
    }

    /// <summary>What to fit: no templates when the model names no type, the nugget to hold, and the dimension if one is given.</summary>
    public static (ModelTemplate[] Templates, double? Nugget, int? Dimension) Templates(FieldSet model, int? dimension)
    {
        Part[] parts = model.Has("type") ? Parts(model) : [];
        if (parts.Length == 0 && model.Known.Any(field => field.Name is not ("dimension" or "nugget") && model.Has(field.Name)))
            throw model.Missing("type");
        double[] nuggets =
        [
            .. parts
                .Select(part => part.Fields)
                .Append(model)
                .Distinct()
                .Where(fields => fields.Has("nugget"))
                .Select(fields => fields.Build(() => Require.NonNegative(fields.Number("nugget")!.Value, "nugget"))),
        ];
        ModelTemplate[] templates = Array.ConvertAll(parts, part =>
            part.Fields.Build(() =>
                new ModelTemplate(
                    part.Family,
                    part.Values.Concat(part.Anisotropy is null ? [] : Values(part.Anisotropy, ModelTemplate.AnisotropyNames)).ToDictionary()
                )
            )
        );
        return (templates, nuggets.Length == 0 ? null : nuggets.Sum(), Dimension(parts, model, dimension));
    }

    private static Dictionary<string, double> Values(FieldSet fields, IEnumerable<string> names) =>
        names.Where(fields.Has).ToDictionary(name => name, name => fields.Number(name)!.Value);

    private static int? Dimension(Part[] parts, FieldSet model, int? dimension)
    {
        foreach (FieldSet fields in parts.Select(part => part.Fields).Prepend(model))
        {
            int? own = (int?)fields.Whole("dimension", 1, CovarianceModel.MaxDimension);
            if (own is not null && own != (dimension ??= own))
                throw fields.Invalid("dimension", $"is {own}, but another dimension in the request is {dimension}");
        }

        return dimension;
    }

    private static Part[] Parts(FieldSet model)
    {
        if (model.Keyword("type") != ModelCatalog.Sum)
        {
            return model.Has("components")
                ? throw model.Invalid("components", "can be given only when type is sum")
                : [PartOf(model, null)];
        }

        if (Parameters.FirstOrDefault(parameter => model.Has(parameter.Name)) is { } stray)
            throw model.Invalid(stray.Name, "is not a field of a sum: give it in a component");
        FieldSet[] components = [.. (model.Groups("components") ?? throw model.Missing("components")).Take(SumModel.MaxComponents + 1)];
        return components.Length is >= 1 and <= SumModel.MaxComponents
            ? Array.ConvertAll(components, component => PartOf(component, model.Group("anisotropy")))
            : throw model.Invalid("components", $"must hold 1 to {SumModel.MaxComponents} models");
    }

    private static Part PartOf(FieldSet fields, FieldSet? sharedAnisotropy)
    {
        string type = fields.Keyword("type") ?? throw fields.Missing("type");
        if (sharedAnisotropy is not null && fields.Has("anisotropy"))
            throw fields.Invalid("anisotropy", "is also given for the whole sum: give one or the other");
        return new Part(
            fields,
            ModelCatalog.Families.First(family => family.Name == type),
            Values(fields, Parameters.Select(parameter => parameter.Name)),
            fields.Group("anisotropy") ?? sharedAnisotropy
        );
    }

    private sealed record Part(FieldSet Fields, ModelFamily Family, Dictionary<string, double> Values, FieldSet? Anisotropy);
}
