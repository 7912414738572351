// A frame lays the coordinates of the map's grids on Leaflet's plane. Each axis is carried on its own, so a grid's rows and columns
// stay rows and columns on the screen. A box is [west, south, east, north].
import { EARTH_RADIUS } from '../plane-map.js';

// The room around the data, as a share of their longer side.
const MARGIN = 0.03;
// Where Web Mercator's square ends.
const MERCATOR_LATITUDE = 85.05;
const RADIANS = Math.PI / 180, METRES_PER_DEGREE = EARTH_RADIUS * RADIANS;

const scaled = factor => ({ toPlane: coordinate => coordinate * factor, fromPlane: length => length / factor });
// How much shorter a degree of longitude is than on the equator. At a pole it must still have some length.
const shrinkAt = latitude => Math.max(0.01, Math.cos(latitude * RADIANS));
const MERCATOR_Y = {
  toPlane: latitude => EARTH_RADIUS * Math.asinh(Math.tan(latitude * RADIANS)),
  fromPlane: y => Math.atan(Math.sinh(y / EARTH_RADIUS)) / RADIANS,
};

export const suitsBasemap = ({ lonLat }) => Boolean(lonLat) && lonLat.bbox[1] > -MERCATOR_LATITUDE && lonLat.bbox[3] < MERCATOR_LATITUDE;

/** Over a basemap, only the screen is in Web Mercator. The grids, and the coordinates that the pointer shows, are in EPSG:4326. */
export function frameOf(description, hasBasemap) {
  const { bbox, sites } = hasBasemap ? description.lonLat : description;
  const frame = { sites, hasBasemap, isInDegrees: hasBasemap || description.unit === 'degree' };
  if (hasBasemap) {
    const groundScale = y => ({ factor: 1 / Math.cosh(y / EARTH_RADIUS), isMetres: true });
    const axes = { x: scaled(METRES_PER_DEGREE), y: MERCATOR_Y, groundScale };
    return { ...frame, ...axes, crs: 'EPSG:4326', extent: onGlobe(padded(bbox), MERCATOR_LATITUDE) };
  }
  if (frame.isInDegrees) {
    // Degrees become metres at the middle latitude, and the scale bar holds for lengths from west to east.
    const shrink = shrinkAt((bbox[1] + bbox[3]) / 2);
    const groundScale = y => ({ factor: shrinkAt(y / METRES_PER_DEGREE) / shrink, isMetres: true });
    const axes = { x: scaled(METRES_PER_DEGREE * shrink), y: scaled(METRES_PER_DEGREE), groundScale };
    return { ...frame, ...axes, extent: onGlobe(padded(bbox), 90) };
  }
  // Data of any size are brought to that of the Earth, where Leaflet's pixels keep their precision.
  const extent = padded(bbox), factor = (extent[2] - extent[0]) / EARTH_RADIUS, axis = scaled(1 / factor);
  return { ...frame, x: axis, y: axis, groundScale: () => ({ factor, isMetres: description.unit === 'm' }), extent };
}

export const boundsOf = ({ x, y }, [west, south, east, north]) =>
  L.latLngBounds([y.toPlane(south), x.toPlane(west)], [y.toPlane(north), x.toPlane(east)]);

/** The part of the frame's extent that lies within bounds on the plane, or null. */
export function boxWithin({ x, y, extent }, bounds) {
  const west = Math.max(extent[0], x.fromPlane(bounds.getWest())), south = Math.max(extent[1], y.fromPlane(bounds.getSouth()));
  const east = Math.min(extent[2], x.fromPlane(bounds.getEast())), north = Math.min(extent[3], y.fromPlane(bounds.getNorth()));
  return west < east && south < north ? [west, south, east, north] : null;
}

function padded([west, south, east, north]) {
  const margin = MARGIN * (Math.max(east - west, north - south) || 1);
  return [west - margin, south - margin, east + margin, north + margin];
}

function onGlobe([west, south, east, north], latitude) {
  const middle = (west + east) / 2;
  return [Math.max(west, middle - 180, -360), Math.max(south, -latitude), Math.min(east, middle + 180, 360), Math.min(north, latitude)];
}
