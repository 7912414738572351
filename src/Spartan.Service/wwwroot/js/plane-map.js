// Leaflet on a plane: a position is [y, x] in plain lengths. The plane is tiled as EPSG:3857 is, so XYZ tiles lie true on it.
import { element } from './dom.js';
import { formatted, roundBelow } from './numbers.js';

export const EARTH_RADIUS = 6378137, WORLD_WIDTH = 2 * Math.PI * EARTH_RADIUS;
export const WORLD = [[-WORLD_WIDTH / 2, -WORLD_WIDTH / 2], [WORLD_WIDTH / 2, WORLD_WIDTH / 2]];
// Just inside the world, or rounding would ask for tiles beyond its edge.
export const TILED_WORLD = L.latLngBounds(WORLD).pad(-1e-12);

const TILE_PIXELS = 256, SCALE_BAR_PIXELS = 120;
const PLANE = {
  ...L.CRS.Simple,
  transformation: L.transformation(TILE_PIXELS / WORLD_WIDTH, TILE_PIXELS / 2, -TILE_PIXELS / WORLD_WIDTH, TILE_PIXELS / 2),
  // Tiles repeat beyond the date line.
  wrapLng: [TILED_WORLD.getWest(), TILED_WORLD.getEast()],
};

/** `groundScale` gives the scale bar the factor from the plane's lengths to true ones, and whether those are metres. */
export function createPlaneMap(card, options, groundScale = () => ({ factor: 1 })) {
  const box = card.querySelector('.map'), bar = element('div', { class: 'scale-bar' });
  const map = L.map(box, { attributionControl: false, trackResize: false, crs: PLANE, ...options });
  Object.assign(L.control({ position: 'bottomleft' }), { onAdd: () => bar }).addTo(map);
  // Leaflet throws if it is moved before it has a view.
  box.inert = true;
  map.whenReady(() => box.removeAttribute('inert'));
  map.on('moveend', () => {
    const { factor, isMetres } = groundScale(), pixel = pixelLength(map) * factor, length = roundBelow(SCALE_BAR_PIXELS * pixel);
    bar.style.width = `${length / pixel}px`;
    if (!isMetres) bar.textContent = formatted(length);
    else bar.textContent = length >= 1000 ? `${formatted(length / 1000)} km` : `${formatted(length)} m`;
  });
  // Not Leaflet's own tracking, which would shrink a hidden view's map to nothing.
  new ResizeObserver(() => box.clientWidth > 0 && map.invalidateSize()).observe(box);
  return map;
}

/** The side of a pixel, in the plane's lengths. */
export const pixelLength = (map, zoom = map.getZoom()) => WORLD_WIDTH / TILE_PIXELS / 2 ** zoom;
