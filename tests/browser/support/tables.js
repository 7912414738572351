/** Rows of [x, y, value] that fill the unit square evenly. The value is highest in the north-east. */
export const hillRows = count => Array.from({ length: count }, (_, index) => {
  const x = (index * 0.754877666) % 1, y = (index * 0.569840291) % 1;
  return [x, y, 10 * Math.exp(-8 * ((x - 0.75) ** 2 + (y - 0.75) ** 2)) + 0.1 * Math.sin(index ** 2)];
});

export const csvOf = (header, rows) => [header, ...rows.map(row => row.join(','))].join('\n');

export const geoJsonOf = (rows, members) => JSON.stringify({
  type: 'FeatureCollection',
  features: rows.map(([x, y, value]) => ({ type: 'Feature', geometry: { type: 'Point', coordinates: [x, y] }, properties: { value } })),
  ...members,
});
