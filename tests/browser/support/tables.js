import { readFileSync } from 'node:fs';

/** Rows of [x, y, value] that fill the unit square evenly. The value is highest in the north-east. */
export const hillRows = count => Array.from({ length: count }, (_, index) => {
  // Steps of 1/ρ and 1/ρ², for the plastic number ρ, leave no clusters or gaps.
  const x = (index * 0.754877666) % 1, y = (index * 0.569840291) % 1;
  return [x, y, 10 * Math.exp(-8 * ((x - 0.75) ** 2 + (y - 0.75) ** 2)) + 0.1 * Math.sin(index ** 2)];
});

export const csvOf = (header, rows) => [header, ...rows.map(row => row.join(','))].join('\n');

export const geoJsonOf = rows => JSON.stringify({
  type: 'FeatureCollection',
  features: rows.map(([x, y, value]) => ({ type: 'Feature', geometry: { type: 'Point', coordinates: [x, y] }, properties: { value } })),
});

export const polygonOf = corners => JSON.stringify({ type: 'Polygon', coordinates: [[...corners, corners[0]]] });

/** An ESRI ASCII grid over the unit square, with a function's values at its cells' centres. */
export function asciiGridOf(cells, valueAt) {
  const centres = Array.from({ length: cells }, (_, index) => (index + 0.5) / cells);
  const lines = centres.toReversed().map(y => centres.map(x => valueAt(x, y)).join(' '));
  return [`ncols ${cells}`, `nrows ${cells}`, 'xllcorner 0', 'yllcorner 0', `cellsize ${1 / cells}`, ...lines].join('\n');
}

/** A file that GDAL, a spreadsheet or R wrote for the service's own tests. */
export const savedFile = name => readFileSync(new URL(`../../Spartan.Service.Tests/Files/Saved/${name}`, import.meta.url));
