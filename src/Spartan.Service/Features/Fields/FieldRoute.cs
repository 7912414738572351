using System.Text.Json.Nodes;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;
using Spartan.Simulation;

namespace Spartan.Service.Features;

/// <summary>Simulated fields, unconditional or honouring a table, streamed a batch of realisations at a time.</summary>
internal static class FieldRoute
{
    private static readonly Parameter<long?> Seed = Parameter.Integer<long>(
        "seed",
        "The seed; by default the server draws one.",
        FieldTransform.Seeds
    );

    private static readonly Parameter<long> Realizations = Parameter
        .Integer<long>("realizations", "How many; giving it adds a first axis.", Interval.From(1, FieldPlan.MaxSeed))
        .WithDefault(1);

    private static readonly Parameter<long> FirstRealization = Parameter
        .Integer<long>("firstRealization", "The number of the first.", FieldTransform.Seeds)
        .WithDefault(0);

    private static readonly Parameter<FieldMethod> Method = Parameter
        .Choice<FieldMethod>(
            "method",
            "certified meets a tolerance, periodic is the paper's FFT method, and waves is a window on one unbounded field."
        )
        .WithDefault(FieldMethod.Certified);

    private static readonly Parameter<double> Tolerance = Parameter
        .Number("tolerance", "For certified, the largest covariance error as a share of the variance.", Interval.Above(0, 1))
        .WithDefault(FieldPlan.DefaultTolerance);

    private static readonly Parameter<Support> Support = Parameter
        .Choice<Support>("support", "For waves: the value at each cell's centre, or its mean over the cell.")
        .WithDefault(Simulation.Support.Point);

    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/fields",
            Name = "Fields",
            Tag = "Fields",
            Summary = "Simulates Gaussian random fields, which can honour data.",
            Parameters =
            [
                .. ModelSource.Parameters,
                .. PlacesInput.Parameters,
                Seed,
                Realizations,
                FirstRealization,
                Method,
                Tolerance,
                Support,
                .. FieldTransform.Options,
                .. DataInput.Sources,
                .. DataInput.Options,
                .. KrigingInput.Options,
            ],
            BodyParameter = DataInput.Table,
            Formats = [.. FormatCatalog.ForArrays.Prepend(FormatCatalog.Npy).Distinct(), .. FormatCatalog.ForMaps],
            Answers =
            [
                new("seed", ValueKind.Integer, "The seed, also when the server drew it."),
                new("method", ValueKind.Text, "The method."),
                new("construction", ValueKind.Text, "How the planner made the field; for information only."),
                new("covarianceError", ValueKind.Number, "A bound on the covariance error, as a share of the variance."),
                ModelSource.Answer,
                GridInput.Answer,
                TransformInput.Answer,
                new("values", ValueKind.Vectors, "Nested as (realizations, nz, ny, nx)."),
            ],
            Example = """
                {
                  "model": {"type": "spartan", "eta0": 10, "eta1": -1.5, "xi": 10},
                  "grid": {"nx": 512, "ny": 512}, "seed": 1, "format": "png"
                }
                """,
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format format)
    {
        var source = ModelSource.Read(request);
        Ensemble ensemble = ReadEnsemble(request);
        FieldMethod method = request.Get(Method);
        bool hasData = DataInput.IsGiven(request);
        if (request.Get(Support) == Simulation.Support.Cell && (method != FieldMethod.Waves || hasData))
            throw request.Invalid(Support, "can be cell only for method waves, without data");
        // Left unread by the other methods, the tolerance is reported as having no effect.
        var options = new ConditioningOptions
        {
            Method = method,
            Tolerance = method == FieldMethod.Certified ? request.Get(Tolerance) : Tolerance.Default,
        };

        Draft draft = hasData ? Conditional(request, source, options, ensemble) : Unconditional(request, source.Model, options, ensemble);
        Places places = draft.Places;
        if (places.Locations.Count == 0)
            throw request.Invalid(PlacesInput.Points, "must hold at least one point");
        format.RequireHolds(places, ensemble.Count);
        return new Job(draft.Cost, (double)ensemble.Count * places.Locations.Count, Run) { IsRepeatable = request.Has(Seed) };

        Answer Run()
        {
            (ResolvedModel resolved, TransformedData? data, Func<FieldPlan> makePlan) = draft.Resolve();
            Ensemble drawn = draft.Ensemble with { Transform = draft.Ensemble.Transform with { OfData = data?.Transform } };
            (FieldPlan plan, ArrayStack arrays) = drawn.Start(makePlan, places, request.Work);
            return new Answer
            {
                Properties = new JsonObject
                {
                    ["seed"] = ensemble.Seed,
                    ["method"] = Parameter.KeywordOf(method),
                    ["construction"] = plan.Construction,
                    ["covarianceError"] = plan.CovarianceError,
                    [ModelSource.Answer.Name] = resolved.Json,
                    [TransformInput.Answer.Name] = data?.Lambda,
                    [GridInput.Answer.Name] = GridInput.Describe(places),
                },
                Arrays = arrays with { IsStacked = request.Has(Realizations) },
                Warnings =
                [
                    .. resolved.Warnings,
                    .. plan.Warnings,
                    .. draft.Ensemble.MayHaveGaps ? KrigingInput.GapWarnings(arrays.ArrayAt(0).Span, places.MaskedCount) : [],
                ],
            };
        }
    }

    private static Ensemble ReadEnsemble(Request request)
    {
        long count = request.Get(Realizations),
            first = request.Get(FirstRealization);
        request.Limits.RequireRealizations(count);
        if (first + count - 1 > FieldPlan.MaxSeed)
        {
            throw request.Invalid(
                FirstRealization,
                $"must be at most {FieldPlan.MaxSeed + 1 - count} for {count} realisations, but is {first}"
            );
        }

        return new Ensemble(request.Get(Seed) ?? Random.Shared.Next(), first, (int)count, FieldTransform.Read(request));
    }

    private static Draft Unconditional(Request request, CovarianceModel model, ConditioningOptions options, Ensemble ensemble)
    {
        Places places = PlacesInput.Read(request, model.Dimension);
        if (options.Method == FieldMethod.Periodic && places.Locations is not Grid)
            throw request.Invalid(Method, "can be periodic only on a grid");
        if (places.Crs == Crs.LonLat)
        {
            InvalidInputException.Translate(_ => places.ParameterName, () => Globe.RequireDegrees(places.Locations));
            request.Warnings.Add("Without data, the model's lengths are in the coordinates' own units, here degrees.");
        }

        (Work work, Support support) = (request.Work, request.Get(Support));
        return new Draft(places, ensemble, CostModel.Fields(model, places.Locations, options.Method, ensemble.Count), () =>
            (new(model, IsFitted: false, []), null, MakePlan)
        );

        FieldPlan MakePlan() =>
            options.Method switch
            {
                FieldMethod.Periodic => FieldPlan.Periodic(model, (Grid)places.Locations, work.Memory, work.Cancellation),
                FieldMethod.Waves => FieldPlan.Waves(model, places.Locations, support, work.Memory),
                _ => FieldPlan.Certified(model, places.Locations, options.Tolerance, work.Memory, work.Cancellation),
            };
    }

    private static Draft Conditional(Request request, ModelSource source, ConditioningOptions options, Ensemble ensemble)
    {
        options = options with { Kriging = KrigingInput.Read(request) };
        Data data = DataInput.Read(request, source.Dimension, source.Fit);
        Places places = PlacesInput.Read(request, data);
        Locations targets = data.InModelSpace(places.Locations, places, request);
        return new Draft(
            places,
            ensemble with
            {
                Transform = FieldTransform.ReadConditional(request),
                MayHaveGaps = options.Kriging is not { Neighbors: null, MaxDistance: null },
            },
            CostModel.Fit(data, source.Fit)
                + CostModel.Fields(source.Model, targets, options.Method, ensemble.Count)
                + new KrigingCost(source.Model, data.Samples, options.Kriging, request.Work).Conditioning(targets, ensemble.Count),
            Resolve
        );

        (ResolvedModel, TransformedData?, Func<FieldPlan>) Resolve()
        {
            Work work = request.Work;
            TransformedData transformed = data.Transformed(work);
            ResolvedModel resolved = source.Resolve(transformed, work);
            string[] far = ModelDoubts.OfFarTargets(resolved.Model, data, places, targets, request);
            return (resolved with { Warnings = [.. resolved.Warnings, .. far] }, transformed, () =>
                FieldPlan.Conditional(
                    resolved.Model,
                    targets,
                    transformed.Samples,
                    options with
                    {
                        Drift = places.Drift,
                    },
                    work.Memory,
                    work.Cancellation
                )
            );
        }
    }

    /// <summary>What differs between fields with and without data. Resolving it fits the model and transforms the data, if need be.</summary>
    private sealed record Draft(
        Places Places,
        Ensemble Ensemble,
        Cost Cost,
        Func<(ResolvedModel Model, TransformedData? Data, Func<FieldPlan> MakePlan)> Resolve
    );
}
