using Spartan.Estimation;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Inputs;

/// <summary>All of kriging that the targets have no part in. For a dataset it is kept, so a click on a map neither fits nor solves again.</summary>
internal sealed record KrigedData(TransformedData Data, ResolvedModel Model, Kriging System)
{
    /// <summary>Everything that it depends on, but for the table itself.</summary>
    public static Declaration[] Parameters { get; } =
    [.. ModelSource.Parameters, .. DataInput.Options, KrigingInput.Mean, .. KrigingInput.Options, KrigingInput.Tolerance];

    public string[] Warnings => [.. Model.Warnings, .. System.Warnings];

    public static bool IsReady(Request request) => KeyOf(request) is { } key && request.Datasets.Cache.Peek<KrigedData>(key) is not null;

    public static KrigedData Of(Data data, ModelSource source, KrigingOptions options, Request request)
    {
        KrigedData Prepare(Work work)
        {
            TransformedData transformed = data.Transformed(work);
            ResolvedModel resolved = source.Resolve(transformed, work);
            return new(transformed, resolved, Kriging.Create(resolved.Model, transformed.Samples, options, work.Memory, work.Cancellation));
        }

        KrigedData PrepareToKeep(Work work)
        {
            // The samples, with their values and errors, will outlive the request that reserved them.
            work.Memory.Reserve(8.0 * data.Samples.Count * (data.Samples.Sites.Dimension + data.Drift.Count + 2), "Keeping the data");
            return Prepare(work);
        }

        return KeyOf(request) is { } key ? request.Datasets.Cache.Get(key, request.Work, PrepareToKeep) : Prepare(request.Work);
    }

    private static string? KeyOf(Request request) => request.Datasets.KeyOf(nameof(KrigedData), request.Arguments, Parameters);
}
