// A layer's values on a grid over a box. The colours and the value under the pointer both come from these numbers.
import { withFields } from '../api.js';

/** The rows run from the south, and NaN is no value. */
function surfaceOf({ box: [west, south, east, north], nx, ny }, values, warnings) {
  const cellAt = (share, count) => (share >= 0 && share < 1 ? Math.floor(share * count) : -1);
  return {
    nx,
    values,
    warnings,
    columnAt: x => cellAt((x - west) / (east - west), nx),
    rowAt: y => cellAt((y - south) / (north - south), ny),
  };
}

export const emptySurface = box => surfaceOf({ box, nx: 1, ny: 1 }, Float64Array.of(NaN), []);

export async function askSurface(ask, request, grid) {
  const { box: [west, south, east, north], nx, ny, crs } = grid, dx = (east - west) / nx, dy = (north - south) / ny;
  const { blob, warnings } = await ask(withFields(request, { nx, ny, dx, dy, x0: west + dx / 2, y0: south + dy / 2, crs, format: 'raw' }));
  return surfaceOf(grid, new Float64Array(await blob.arrayBuffer()), warnings);
}

/** The value in the first of the surfaces that covers a place. */
export function valueAt(surfaces, x, y) {
  const surface = surfaces.find(({ columnAt, rowAt }) => columnAt(x) >= 0 && rowAt(y) >= 0);
  return surface?.values[surface.rowAt(y) * surface.nx + surface.columnAt(x)] ?? NaN;
}

export function rangeOf({ values }) {
  const known = values.filter(Number.isFinite);
  return known.length > 0 ? [known.reduce((a, b) => Math.min(a, b)), known.reduce((a, b) => Math.max(a, b))] : null;
}
