using Spartan.Geometry;

namespace Spartan.Simulation;

/// <summary>The cells that a site is drawn from: a block round it at each of several spacings, so that no scale is hidden.</summary>
internal sealed class CellStencil(Grid grid)
{
    private readonly int _side = grid.Dimension == 1 ? 8 : 4;

    private readonly int[] _spacings = grid.Dimension switch
    {
        1 => [1, 4, 16, 64],
        2 => [1, 3, 9, 27],
        _ => [1, 5],
    };

    public int MostCells => _spacings.Length * BlockCells;

    private int BlockCells => (int)Math.Pow(_side, grid.Dimension);

    /// <summary>Writes the distinct cells for a site, and gives their number.</summary>
    public int Around(ReadOnlySpan<double> site, Span<int> cells)
    {
        int count = 0;
        foreach (int spacing in _spacings)
        {
            for (int corner = 0; corner < BlockCells; corner++)
            {
                int cell = 0;
                for (int axis = grid.Dimension - 1, rest = corner; axis >= 0; axis--, rest /= _side)
                    cell = cell * grid.Size[axis] + Index(axis, site[axis], spacing, rest % _side);
                if (!cells[..count].Contains(cell))
                    cells[count++] = cell;
            }
        }

        return count;
    }

    // A block is centred on the site, and slides inside the grid at an edge.
    private int Index(int axis, double coordinate, int spacing, int place)
    {
        int last = grid.Size[axis] - 1,
            width = spacing * (_side - 1);
        double centred = Math.Round((coordinate - grid.Centre(axis, 0)) / grid.Step(axis) - width / 2.0);
        int first = (int)Math.Clamp(centred, 0, Math.Max(0, last - width));
        return Math.Min(last, first + spacing * place);
    }
}
