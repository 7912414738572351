using System.Runtime.InteropServices;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>Pairs of boxes between whose nodes one matrix carries values, each pair seen through its own symmetry.</summary>
internal sealed unsafe class Transfer
{
    /// <summary>A link, with its list's room to grow.</summary>
    public const int BytesPerLink = 2 * 3 * sizeof(int);

    private const int LinksAtOnce = 8 * MatrixProduct.RowGroup,
        LinksPerPiece = 2 * LinksAtOnce;

    private readonly List<(int From, int To, int Symmetry)> _links = [];

    // Where each core's piece of the links starts. No two pieces lead to one box.
    private readonly List<int> _starts = [0];

    public static double BytesPerCore(BoxNodes nodes) => 2.0 * sizeof(double) * LinksAtOnce * nodes.Stride;

    /// <summary>The links to one box must be added one after another.</summary>
    public void Add(int from, int to, int symmetry)
    {
        if (_links.Count - _starts[^1] >= LinksPerPiece && _links[^1].To != to)
            _starts.Add(_links.Count);
        _links.Add((from, to, symmetry));
    }

    /// <summary>Adds to each receiving box's row the product of the sending box's row and the matrix.</summary>
    public void Apply(BoxNodes nodes, MatrixView matrix, MatrixView from, MatrixView to, CancellationToken cancellation) =>
        Cores.For(
            _starts.Count,
            piece =>
            {
                using var buffer = new Scratch(2 * LinksAtOnce * nodes.Stride);
                MatrixView sent = new(buffer.Pointer, nodes.Stride),
                    received = sent.From(LinksAtOnce, 0);
                int end = piece + 1 < _starts.Count ? _starts[piece + 1] : _links.Count;
                for (int first = _starts[piece]; first < end; first += LinksAtOnce)
                {
                    cancellation.ThrowIfCancellationRequested();
                    ReadOnlySpan<(int From, int To, int Symmetry)> links = CollectionsMarshal.AsSpan(_links)[
                        first..Math.Min(end, first + LinksAtOnce)
                    ];
                    for (int i = 0; i < links.Length; i++)
                        Gather(from.Row(links[i].From), nodes.Renumbering(links[i].Symmetry), sent.Row(i));
                    new Span<double>(received.Row(0), links.Length * nodes.Stride).Clear();
                    MatrixProduct.Accumulate(received, 1, sent, matrix, links.Length, nodes.Stride, nodes.Count);
                    for (int i = 0; i < links.Length; i++)
                        AddScattered(received.Row(i), nodes.Renumbering(links[i].Symmetry), to.Row(links[i].To));
                }
            },
            cancellation
        );

    private static void Gather(double* source, int[] numbers, double* destination)
    {
        for (int node = 0; node < numbers.Length; node++)
            destination[node] = source[numbers[node]];
    }

    private static void AddScattered(double* source, int[] numbers, double* destination)
    {
        for (int node = 0; node < numbers.Length; node++)
            destination[numbers[node]] += source[node];
    }
}
