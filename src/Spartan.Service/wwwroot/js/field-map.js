// The field as XYZ tiles. Leaflet stops the request of each tile that leaves the map, and the service then stops its work.
// A field that has no tiles is one picture of the window.
import { apiKey } from './api-key.js';
import { ServiceError, urlOf } from './api.js';
import { decimalsToResolve } from './numbers.js';
import { createPlaneMap, pixelLength, TILED_WORLD, WORLD, WORLD_WIDTH } from './plane-map.js';

// The service's deepest tiles.
const MAX_ZOOM = 30;
// Zooming to a model makes its length about this long on the screen.
const PIXELS_PER_LENGTH = 20;
// Few enough that a certified field follows a slider.
const PICTURE_CELLS = 100_000;

/** The page's content security policy allows no blob: pictures. */
const dataUrlOf = blob => new Promise((resolve, reject) => {
  const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result), onerror: () => reject(reader.error) });
  reader.readAsDataURL(blob);
});

export function createFieldMap(card, onMove) {
  const map = createPlaneMap(card, { minZoom: 0, maxZoom: MAX_ZOOM, maxBounds: WORLD, fadeAnimation: false });
  let shown, isPlaced = false;
  map.on('moveend', () => {
    isPlaced = true;
    onMove();
  });

  function zoomTo(length, options) {
    const zoom = Math.round(Math.log2(pixelLength(map, 0) * PIXELS_PER_LENGTH / length));
    map.setView(isPlaced ? map.getCenter() : [0, 0], zoom, options);
  }

  /** The old layer stays until the new one is whole, so that moving a slider does not flash. */
  function showTiles(query, length, signal) {
    if (!isPlaced) zoomTo(length);
    const url = urlOf({ route: 'tiles/{z}/{x}/{y}.png', query: { ...query, apiKey: apiKey() } });
    const layer = L.tileLayer(url, { maxZoom: MAX_ZOOM, bounds: TILED_WORLD, updateWhenZooming: false });
    layer.on('loading load remove', ({ type }) => card.classList.toggle('loading', type === 'loading'));
    // A tile that fails later, while the user pans, is marked in its place.
    layer.on('tileerror', ({ tile }) => Object.assign(tile, { alt: 'No tile' }).classList.add('failed'));
    return new Promise((resolve, reject) => {
      signal.addEventListener('abort', () => {
        if (layer !== shown) layer.remove();
        reject(signal.reason);
      });
      layer.once('tileerror', () => reject(new ServiceError('Some tiles of the field did not come. The service may be busy.')));
      layer.once('load', () => {
        if (signal.aborted) return;
        shown?.remove();
        shown = layer;
        resolve();
      });
      layer.addTo(map);
    });
  }

  /** `pictureOf` gives the answer for a grid, with its `blob`. */
  async function showPicture(pictureOf, length, signal) {
    if (!isPlaced) zoomTo(length);
    const size = map.getSize(), grid = visibleGrid(Math.max(1, Math.sqrt(size.x * size.y / PICTURE_CELLS)));
    const answer = await pictureOf(grid), url = await dataUrlOf(answer.blob);
    signal.throwIfAborted();
    const { nx, ny, dx, x0, y0 } = grid, corner = (column, row) => [y0 + row * dx, x0 + column * dx];
    shown?.remove();
    shown = L.imageOverlay(url, [corner(-0.5, -0.5), corner(nx - 0.5, ny - 0.5)]).addTo(map);
    return answer;
  }

  /** The grid that covers the window, by default in the screen's pixels. */
  function visibleGrid(cellPixels = 1) {
    const { x: width, y: height } = map.getSize();
    const { lng: x0, lat: y0 } = map.containerPointToLatLng([cellPixels / 2, height - cellPixels / 2]);
    const dx = cellPixels * pixelLength(map);
    return { nx: Math.ceil(width / cellPixels), ny: Math.ceil(height / cellPixels), dx, x0, y0 };
  }

  function position() {
    if (!isPlaced) return {};
    const { lng, lat } = map.getCenter(), decimals = decimalsToResolve(pixelLength(map));
    return { zoom: map.getZoom(), x: Number(lng.toFixed(decimals)), y: Number(lat.toFixed(decimals)) };
  }

  /** Without a usable position, the next field chooses its own. */
  function moveTo({ zoom, x = 0, y = 0 }) {
    isPlaced = false;
    if ([zoom, x, y].every(text => Math.abs(text) <= WORLD_WIDTH)) map.setView([Number(y), Number(x)], Number(zoom), { reset: true });
  }

  return { showTiles, showPicture, zoomTo, visibleGrid, position, moveTo };
}
