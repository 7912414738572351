using System.Globalization;
using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Files;

/// <summary>Damages every saved file at random. For a longer run, set SPARTAN_FUZZ_ROUNDS to the number of tries for each file.</summary>
public class FileFuzzTests : FileTests
{
    // What reading any small file may allocate beyond its reservations: buffers, messages and exceptions.
    private const int UnreservedBytes = 4 << 20;

    private static readonly int Rounds = int.Parse(
        Environment.GetEnvironmentVariable("SPARTAN_FUZZ_ROUNDS") ?? "40",
        CultureInfo.InvariantCulture
    );

    private static readonly byte[][] Extremes =
    [
        [0],
        [1],
        [0x7F],
        [0x80],
        [0xFF],
        [0, 0, 0, 0],
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0xFF, 0xFF, 0xFF, 0xFF],
        [(byte)'9'],
        [(byte)'-'],
    ];

    public static TheoryData<string> Names =>
        [
            .. Directory
                .EnumerateFiles(SavedFolder, "*", SearchOption.AllDirectories)
                .Select(file => Path.GetRelativePath(SavedFolder, file)),
        ];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_damaged_file_is_read_or_refused(string name)
    {
        (Limits.MaxBodyBytes, Limits.MaxCells) = (1 << 22, 1 << 18);
        byte[] saved = Saved(name);
        // Damage to a zip seldom gets past its checksums, so the files within are damaged too.
        (string Name, byte[] Bytes)[] parts = ZipFiles.Starts(saved) ? Unzipped(saved) : [];
        for (int seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            int part = parts.Length > 0 && random.Next(4) > 0 ? random.Next(parts.Length) : -1;
            byte[] bytes =
                part < 0
                    ? Damaged(saved, random)
                    : Zipped(parts.Select((file, i) => i == part ? (file.Name, Damaged(file.Bytes, random)) : file));
            string? sheet = name.StartsWith("layers", StringComparison.Ordinal) || random.Next(4) == 0 ? $"{random.Next(1, 5)}" : null;
            if (Record.Exception(() => Read(bytes, sheet)) is { } error)
                Assert.Fail($"Seed {seed}: {error}");
        }
    }

    private static byte[] Damaged(byte[] saved, Random random)
    {
        if (saved.Length == 0 || random.Next(8) == 0)
            return saved[..random.Next(saved.Length)];
        byte[] bytes = [.. saved];
        for (int changes = random.Next(1, 5); changes > 0; changes--)
        {
            // Headers are at the start, so that is where half of the changes go.
            int at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Length, 300) : bytes.Length);
            byte[] change = random.Next(3) switch
            {
                0 => Extremes[random.Next(Extremes.Length)],
                1 => [(byte)(bytes[at] ^ 1 << random.Next(8))],
                _ => [(byte)random.Next(256)],
            };
            change.AsSpan(0, Math.Min(change.Length, bytes.Length - at)).CopyTo(bytes.AsSpan(at));
        }

        return bytes;
    }

    private void Read(byte[] bytes, string? sheet)
    {
        using var patience = new CancellationTokenSource(TimeSpan.FromSeconds(30));
        using var turn = new Turn();
        using var work = new Work(new MemoryBudget(1 << 26), turn, patience.Token);
        long before = GC.GetAllocatedBytesForCurrentThread();
        try
        {
            ReadThrough(FileContent.Open(new Upload(bytes), "data", () => sheet, Limits, work));
        }
        catch (Exception refusal) when (refusal is InvalidInputException or LimitExceededException) { }

        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, work.Memory.Reserved + UnreservedBytes);
    }
}
