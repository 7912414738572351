using Spartan.Estimation;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Queue;

namespace Spartan.Service.Features;

/// <summary>What cross-validation leaves out at a time.</summary>
internal static class FoldsInput
{
    // A fit for every location would cost too much, and tell little more.
    private const int FoldsWithFit = 10;

    private static readonly Parameter<int?> Count = Parameter.Integer<int>(
        "folds",
        $"Leaves out this many parts of the data in turn. By default {FoldsWithFit} with fit, and else each location, group or block.",
        Interval.From(2, int.MaxValue)
    );

    private static readonly Parameter<double?> BlockSize = Parameter.Number(
        "blockSize",
        "Leaves out whole squares or cubes of this side.",
        Interval.Above(0)
    );

    private static readonly Declaration GroupColumn = DataColumns.GroupColumn with
    {
        Description = "Leaves out together the rows that share this column's value, such as a drill hole.",
    };

    public static Declaration[] Parameters { get; } = [Count, GroupColumn, BlockSize];

    /// <summary>The folds, or null to leave out each location with one model, which needs only one kriging system.</summary>
    public static Folds? Read(Request request, Data data, bool refits)
    {
        Work work = request.Work;
        int? count = request.Get(Count);
        Folds? groups = (data.Groups, request.Get(BlockSize)) switch
        {
            ({ } numbers, null) => Folds.ByGroup(numbers, work.Memory, work.Cancellation),
            (null, { } size) => Folds.ByBlock(data.Samples.Sites, size, work.Memory, work.Cancellation),
            (null, null) => count is null && !refits ? null : Folds.ByLocation(data.Samples.Sites, work.Memory, work.Cancellation),
            _ => throw request.Invalid(BlockSize, $"cannot be given together with {GroupColumn.Name}"),
        };
        count ??= refits && groups!.Count > FoldsWithFit ? FoldsWithFit : null;
        return count is null ? groups : groups!.DealInto(count.Value, work.Cancellation);
    }
}
