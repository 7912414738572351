using Spartan.Service.Configuration;

namespace Spartan.Service.Readers;

/// <summary>
/// The operator's folder of datasets, which is only read. A name is a path below it, with slashes. Links are followed only if they end
/// inside it, as those do by which Kubernetes mounts a ConfigMap.
/// </summary>
internal sealed class DataFolder(Settings settings)
{
    // As Linux allows.
    private const int MaxLinks = 40;

    // These bound a name, and end a loop of links to folders.
    private const int MaxDepth = 8,
        MaxNameLength = 1024;

    // The files that are read with another, by its ending.
    private static readonly Dictionary<string, string[]> Sidecars = new(StringComparer.OrdinalIgnoreCase)
    {
        [".shp"] = [".shx", ".dbf", ".prj", ".cpg"],
        [".asc"] = [".prj"],
    };

    /// <summary>Every dataset with its size. Hidden files are left out, as are those that GIS programs write beside another.</summary>
    public IEnumerable<(string Name, long Bytes)> List(CancellationToken cancellation)
    {
        IEnumerable<(string, long)> Within(string folder, string prefix)
        {
            var options = new EnumerationOptions { AttributesToSkip = default };
            foreach (string entry in Directory.EnumerateFileSystemEntries(folder, "*", options))
            {
                cancellation.ThrowIfCancellationRequested();
                string name = prefix + Path.GetFileName(entry);
                string? real = Locate(name);
                if (File.Exists(real) && !ZipContent.IsCompanion(name))
                    yield return (name, new FileInfo(real).Length);
                foreach ((string, long) below in Directory.Exists(real) ? Within(real, name + "/") : [])
                    yield return below;
            }
        }

        return Directory.Exists(settings.DataDirectory) ? Within(settings.DataDirectory, "") : [];
    }

    /// <summary>A dataset's file, and then any that belong with it. There are none for an unknown name, or for one that leads outside.</summary>
    public (string Name, string Path)[] FilesOf(string name)
    {
        if (Locate(name) is not { } real || !File.Exists(real))
            return [];
        IEnumerable<(string, string)> sidecars =
            from ending in Sidecars.GetValueOrDefault(Path.GetExtension(name), [])
            let path = new[] { ending, ending.ToUpperInvariant() }
                .Select(cased => Locate(Path.ChangeExtension(name, cased)))
                .FirstOrDefault(File.Exists)
            where path is not null
            select (Path.ChangeExtension(Path.GetFileName(name), ending), path);
        return [(Path.GetFileName(name), real), .. sidecars];
    }

    /// <summary>The path with no link left in it, or null if there are too many.</summary>
    private static string? RealPath(string path, ref int links)
    {
        if (Path.GetDirectoryName(path) is not { } parent)
            return path;
        if (RealPath(parent, ref links) is not { } folder)
            return null;
        string entry = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        return new FileInfo(entry).LinkTarget is not { } target ? entry
            : ++links > MaxLinks ? null
            : RealPath(Path.Combine(folder, target), ref links);
    }

    /// <summary>Where a name leads, or null if that is not inside. The folder may be a link that the operator moves, so nothing is kept.</summary>
    private string? Locate(string name)
    {
        // A request's text is trimmed, so a name with a blank at either end could be listed but never used.
        bool isPlain =
            name.Length <= MaxNameLength
            && name == name.Trim()
            && !name.Any(character => character == '\\' || char.IsControl(character))
            && name.Split('/') is { Length: <= MaxDepth } parts
            && parts.All(part => part is [not '.', ..]);
        int links = 0;
        try
        {
            return
                isPlain
                && RealPath(Path.GetFullPath(settings.DataDirectory), ref links) is { } root
                && RealPath(Path.Join(root, name), ref links) is { } real
                && real.StartsWith(root.TrimEnd(Path.DirectorySeparatorChar) + Path.DirectorySeparatorChar, StringComparison.Ordinal)
                ? real
                : null;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
