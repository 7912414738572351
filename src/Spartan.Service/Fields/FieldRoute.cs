using System.Text.Json.Nodes;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Estimation;
using Spartan.Service.Formats;
using Spartan.Service.Queue;
using Spartan.Service.Requests;
using Spartan.Service.Tables;
using Spartan.Simulation;

namespace Spartan.Service.Fields;

/// <summary>Simulated fields, unconditional or honouring a table, streamed a batch of realisations at a time.</summary>
internal static class FieldRoute
{
    public static ComputeRoute Route { get; } =
        new(
            "/v1/fields",
            "Fields",
            "Simulates Gaussian random fields, which can honour data.",
            [
                ModelBinder.Field,
                .. PlacesBinder.Fields,
                new("seed", FieldKind.Integer, "From 0 to 2^53 - 1; by default the server draws one."),
                new("realizations", FieldKind.Integer, "How many; giving it adds a first axis."),
                new("firstRealization", FieldKind.Integer, "The number of the first; by default 0."),
                Field.Choice<FieldMethod>(
                    "method",
                    "certified (the default), periodic (the paper's FFT method) or waves (a window on one unbounded field)."
                ),
                new(
                    "tolerance",
                    FieldKind.Number,
                    "For certified, the largest covariance error as a share of the variance; by default 0.001."
                ),
                Field.Choice<Support>("support", "For waves: the value at each cell's centre (the default), or its mean over the cell."),
                .. FieldValues.Fields,
                .. DataBinder.Fields,
                .. KrigingRoutes.Options.Where(option => option.Name != "mean"),
            ],
            [BinaryFormats.Npy, .. Format.ForArrays.Except([BinaryFormats.Npy]), .. Format.ForMaps],
            Bind
        )
        {
            Example = """
                {
                  "model": {"type": "spartan", "eta0": 10, "eta1": -1.5, "xi": 10},
                  "grid": {"nx": 512, "ny": 512}, "seed": 1, "format": "png"
                }
                """,
            BodyField = DataBinder.Table,
            Answers =
            [
                new("seed", FieldKind.Integer, "The seed."),
                new("method", FieldKind.Text, "The method."),
                new("construction", FieldKind.Text, "How the planner made the field; for information only."),
                new("covarianceError", FieldKind.Number, "A bound on the covariance error, as a share of the variance."),
                new("values", FieldKind.Vectors, "Nested as (realizations, nz, ny, nx)."),
            ],
        };

    private static Job Bind(Request request)
    {
        FieldSet fields = request.Fields;
        CovarianceModel model = ModelBinder.Model(fields);
        long seed = fields.Whole("seed", 0, FieldPlan.MaxSeed) ?? Random.Shared.Next();
        long count = fields.Whole("realizations", 1, FieldPlan.MaxSeed) ?? 1;
        Request.RequireWithin(
            count,
            request.Limits.MaxRealizations,
            "maxRealizations",
            "realizations",
            "Split the ensemble with firstRealization."
        );
        long first = fields.Whole("firstRealization", 0, FieldPlan.MaxSeed + 1 - count) ?? 0;
        FieldMethod method = fields.Choice<FieldMethod>("method") ?? FieldMethod.Certified;
        Support support = fields.Choice<Support>("support") ?? Support.Point;
        if (support == Support.Cell && (method != FieldMethod.Waves || fields.Has("data")))
            throw fields.Invalid("support", "can be cell only for method waves, without data");
        double tolerance = FieldPlan.CheckTolerance(
            (method == FieldMethod.Certified ? fields.Number("tolerance") : null) ?? FieldPlan.DefaultTolerance
        );

        FieldValues values = FieldValues.Read(fields);
        (Places places, Func<Work, FieldPlan> makePlan) = fields.Has("data")
            ? Conditional(request, model, new ConditioningOptions { Method = method, Tolerance = tolerance }, ref values)
            : Unconditional(request, model, method, tolerance, support);
        if (places.Locations.Count == 0)
            throw fields.Invalid("points", "must hold at least one point");
        request.Format.RequireFits(places, (int)count);
        return new Job(IsHeavy: true, work =>
        {
            (FieldPlan plan, Layers layers, int gaps) = values.Draw(() => makePlan(work), places.Shape, seed, first, (int)count, work);
            return new Answer
            {
                Properties = new JsonObject
                {
                    ["seed"] = seed,
                    ["method"] = Field.Keyword(method),
                    ["construction"] = plan.Construction,
                    ["covarianceError"] = plan.CovarianceError,
                },
                Layers = layers.At(places) with { IsStacked = fields.Has("realizations") },
                Warnings = [.. plan.Warnings, .. KrigingRoutes.GapWarning(gaps, plan.Count)],
            };
        });
    }

    private static (Places, Func<Work, FieldPlan>) Unconditional(
        Request request,
        CovarianceModel model,
        FieldMethod method,
        double tolerance,
        Support support
    )
    {
        Places places = PlacesBinder.Read(request, model.Dimension);
        if (method == FieldMethod.Periodic && places.Locations is not Grid)
            throw request.Fields.Invalid("method", "can be periodic only on a grid");
        if (places.Crs == Crs.LonLat)
        {
            PlacesBinder.Named(places.FieldName, () => Globe.Checked(places.Locations));
            request.Warnings.Add("Without data, the model's lengths are in the coordinates' own units, here degrees.");
        }

        return (places, work => method switch
            {
                FieldMethod.Periodic => FieldPlan.Periodic(model, (Grid)places.Locations, work.Memory, work.Cancellation),
                FieldMethod.Waves => FieldPlan.Waves(model, places.Locations, support),
                _ => FieldPlan.Certified(model, places.Locations, tolerance, work.Memory, work.Cancellation),
            });
    }

    private static (Places, Func<Work, FieldPlan>) Conditional(
        Request request,
        CovarianceModel model,
        ConditioningOptions options,
        ref FieldValues values
    )
    {
        Data data = DataBinder.Read(request, model.Dimension);
        (Places places, Locations targets) = data.Targets(request);
        options = options with { Kriging = KrigingRoutes.ReadOptions(request.Fields), Drift = places.Drift };
        // The mean is the kriging's, and is already in a conditional field.
        values = values with { Mean = 0 };
        if (values.Transform == Transform.Lognormal)
            request.Warnings.Add("With transform lognormal, the data are taken as logarithms already.");
        return (places, work => FieldPlan.Conditional(model, targets, data.Samples, options, work.Memory, work.Cancellation));
    }
}
