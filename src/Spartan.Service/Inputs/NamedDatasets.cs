using System.Text.Json;
using Spartan.Service.Binding;
using Spartan.Service.Configuration;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>The datasets that a request has used, whose content its answer depends on.</summary>
internal sealed class NamedDatasets(DataFolder folder, PreparedCache cache, LimitSettings limits, Work work)
{
    private readonly SortedDictionary<string, Dataset> _byParameter = new(StringComparer.Ordinal);

    public DataFolder Folder => folder;

    public PreparedCache Cache => cache;

    /// <summary>Changes whenever any of their contents does; empty if there are none.</summary>
    public string Version => string.Join(' ', _byParameter.Select(pair => $"{pair.Key}:{pair.Value.Digest:x}"));

    /// <summary>The text of an argument that could also have been a file or JSON; null if it is one of those.</summary>
    public static string? NameIn(Argument given) =>
        given.Value is string || (given.Value is JsonSlice json && json.Unbox().Kind == JsonValueKind.String) ? given.Text().Trim() : null;

    /// <summary>The dataset that an argument names, if it is a name.</summary>
    public Dataset? Of(Argument given) =>
        NameIn(given) is not { } name ? null
        : _byParameter.TryGetValue(given.Path, out Dataset? known) ? known
        : _byParameter[given.Path] = new Dataset(
            folder.FilesOf(name) is [_, ..] files ? files : throw Unknown(given, name),
            given.Path,
            limits,
            work
        );

    /// <summary>
    /// The cache's key for what is prepared from these parameters alone. It is null unless all the large inputs among them are datasets,
    /// because nothing that a user sends is kept.
    /// </summary>
    public string? KeyOf(string what, Arguments arguments, Declaration[] parameters)
    {
        if (arguments.Get(DataInput.Dataset) is not { } name || arguments.Has(DataInput.Table))
            return null;
        Argument? mask = parameters.Contains(MaskInput.Mask) ? arguments.Get(MaskInput.Mask) : null;
        IEnumerable<UInt128?> digests = new[]
        {
            name,
            arguments.Peek(CovariateRaster.Parameter),
            MaskInput.IsHull(mask) ? null : mask,
        }.Select(given => given is null ? null : Of(given)?.Digest);
        return arguments.Fingerprint(parameters) is { } fingerprint ? $"{what} {string.Join(',', digests)} {fingerprint}" : null;
    }

    private static InvalidInputException Unknown(Argument given, string name) =>
        given.Invalid(
            $"must be {(given.Path == MaskInput.Mask.Name ? "hull, or polygons, or " : "")}a name at /v1/datasets, but is {UserText.Quote(name)}. "
                + $"A file goes as a part of a form, as with curl -F {(given.Path == DataInput.Dataset.Name ? DataInput.Table.Name : given.Path)}=@file"
        );
}
