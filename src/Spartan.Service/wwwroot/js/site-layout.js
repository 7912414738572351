import { extentOf, rounded } from './numbers.js';

const CELLS = 400, MARGIN = 0.03, METRES_PER_DEGREE = 111195;

/**
 * Lays the sites out on a map's plane, and covers them with a grid in the table's own coordinates.
 * Degrees become metres at the middle latitude, so that the map's cells are square there.
 */
export function layOut({ x, y, observed }, isLonLat) {
  const eastings = isLonLat ? acrossDateLine(x) : x, [west, east] = extentOf(eastings), [south, north] = extentOf(y);
  const yUnit = isLonLat ? METRES_PER_DEGREE : 1, xUnit = isLonLat ? yUnit * Math.cos((south + north) * Math.PI / 360) : 1;
  const size = Math.max((east - west) * xUnit, (north - south) * yUnit) || 1;
  const columns = cellsAlong(west, east, size / xUnit, Infinity), rows = cellsAlong(south, north, size / yUnit, isLonLat ? 90 : Infinity);
  const position = (easting, northing) => [northing * yUnit, easting * xUnit];
  return {
    isLonLat,
    grid: { nx: columns.count, ny: rows.count, dx: columns.step, dy: rows.step, x0: columns.first, y0: rows.first },
    bounds: [position(columns.start, rows.start), position(columns.end, rows.end)],
    count: x.length,
    site: index => ({ position: position(eastings[index], y[index]), x: x[index], y: y[index], value: observed[index] }),
  };
}

function cellsAlong(least, most, size, limit) {
  const step = rounded(size / CELLS, 4), start = Math.max(-limit, least - MARGIN * size);
  const count = Math.floor((Math.min(limit, most + MARGIN * size) - start) / step);
  return { step, count, start, end: start + count * step, first: rounded(start + step / 2, 12) };
}

/** Longitudes from 0 to 360, if that brings the sites closer together. */
function acrossDateLine(longitudes) {
  const shifted = longitudes.map(longitude => (longitude < 0 ? longitude + 360 : longitude));
  const [width, shiftedWidth] = [longitudes, shifted].map(extentOf).map(([west, east]) => east - west);
  return width > 180 && shiftedWidth < width ? shifted : longitudes;
}
