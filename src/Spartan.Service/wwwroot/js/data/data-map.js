// The map of the data. An overview of the whole extent sets the colour scale, and a closer window is asked for after each move.
import { send } from '../api.js';
import { byId, element } from '../dom.js';
import { digitsToResolve } from '../numbers.js';
import { createPlaneMap, pixelLength } from '../plane-map.js';
import { createBasemap } from './basemap.js';
import { showColourScale } from './colour-scale.js';
import { boundsOf, boxWithin } from './frames.js';
import { createPointerValue } from './pointer-value.js';
import { askSurface, emptySurface, rangeOf } from './surface.js';
import { createSurfaceCanvas } from './surface-canvas.js';

// A variance from all the data costs the square of their number for each cell, so a grid stays this small.
const MAX_CELLS = 100_000;
// Finer cells than this would not show.
const PIXELS_PER_CELL = 2;
// A window is worth asking for once its cells are this many times finer than the overview's.
const MIN_REFINEMENT = 1.3;
// How far the user may zoom from the view of the whole extent.
const ZOOMS_OUT = 4, ZOOMS_IN = 14;
// A window is not asked for until the map has rested this long.
const REST_MILLISECONDS = 150;

export function createDataMap(card) {
  const subject = byId('map-subject'), note = byId('map-note'), sitesSwitch = byId('show-sites');
  const options = { zoomSnap: 0, zoomAnimation: false, fadeAnimation: false, preferCanvas: true };
  const map = createPlaneMap(card, options, () => frame.groundScale(map.getCenter().lat));
  const paint = createSurfaceCanvas(map), showValue = createPointerValue(map, byId('pointer-value')), markers = L.layerGroup();
  // `layer` is what is drawn: { request, colour, overview, digits }. It is `isLive` while it answers the form.
  let frame, layer, isLive = false, isFitted, switchBasemap, windowRequest;

  function sizeOf(box) {
    const bounds = boundsOf(frame, box);
    return [bounds.getEast() - bounds.getWest(), bounds.getNorth() - bounds.getSouth()];
  }

  function gridOver(box, cell) {
    const [nx, ny] = sizeOf(box).map(side => Math.ceil(side / cell));
    return { box, nx, ny, crs: frame.crs };
  }

  const finestCell = box => Math.sqrt(sizeOf(box).reduce((width, height) => width * height) / MAX_CELLS);

  function showSurfaces(surfaces) {
    paint(frame, surfaces);
    showValue(frame, surfaces, layer?.digits);
  }

  function dropWindowRequest() {
    windowRequest?.abort();
    card.classList.remove('loading');
  }

  async function redraw() {
    dropWindowRequest();
    if (!isLive) return;
    const box = boxWithin(frame, map.getBounds()), cell = box && Math.max(PIXELS_PER_CELL * pixelLength(map), finestCell(box));
    if (!box || MIN_REFINEMENT * cell > finestCell(frame.extent)) return showWindow();
    const { signal } = windowRequest = new AbortController();
    card.classList.add('loading');
    await new Promise(resolve => setTimeout(resolve, REST_MILLISECONDS));
    try {
      const closer = await askSurface(request => send(request, signal), layer.request, gridOver(box, cell));
      if (!signal.aborted) showWindow(closer);
    } catch (failure) {
      if (signal.aborted) return;
      // The overview had values, so these can only mean that this window has none.
      if (failure.errors?.mask || failure.errors?.raster) return showWindow(emptySurface(box));
      showWindow();
      note.textContent = `The map could not be redrawn, so it shows coarser cells. ${failure.message}`;
    }
  }

  function showWindow(closer) {
    dropWindowRequest();
    showSurfaces(closer ? [{ ...closer, pixels: layer.colour(closer.values) }, layer.overview] : [layer.overview]);
    note.textContent = closer?.warnings.filter(warning => !layer.overview.warnings.includes(warning)).join(' ') ?? '';
  }

  function fit() {
    const bounds = boundsOf(frame, frame.extent), [width, height] = sizeOf(frame.extent), size = map.invalidateSize().getSize();
    // A map behind the other tab has no size yet, and is fitted when it gets one.
    const zoom = Math.log2(pixelLength(map, 0) * Math.min((size.x || 1) / width, (size.y || 1) / height));
    Object.assign(map.options, { minZoom: zoom - ZOOMS_OUT, maxZoom: zoom + ZOOMS_IN });
    map.setView(bounds.getCenter(), zoom, { reset: true });
    isFitted = true;
  }

  /** Leaves the map without a layer, and says why if there is a reason. */
  function clear(reason = '') {
    [layer, isLive] = [null, false];
    showSurfaces([]);
    card.querySelector('.legend').replaceChildren();
    subject.textContent = '';
    note.textContent = reason;
  }

  /** The map stays where the user has moved it, unless the extent is another. */
  function showSites(newFrame, count, basemap) {
    const staysPut = frame && boundsOf(frame, frame.extent).equals(boundsOf(newFrame, newFrame.extent));
    frame = newFrame;
    clear();
    markers.clearLayers();
    switchBasemap?.(false);
    if (!staysPut) fit();
    if (frame.hasBasemap) {
      switchBasemap ??= createBasemap(map, basemap, byId('basemap-note'));
      switchBasemap(true);
    }
    card.classList.toggle('has-basemap', frame.hasBasemap);
    byId('sites-label').textContent = frame.sites.length < count ? `Sites (${frame.sites.length} of ${count})` : 'Sites';
    for (const [x, y, value] of frame.sites) {
      const style = { radius: 2, weight: 0.75, color: '#10161c', fillColor: '#fff', fillOpacity: 1 };
      L.circleMarker([frame.y.toPlane(y), frame.x.toPlane(x)], style)
        .bindTooltip(() => element('span', {}, `Measured: ${value}`)).addTo(markers);
    }
    switchSites();
  }

  function switchSites() {
    map[sitesSwitch.checked ? 'addLayer' : 'removeLayer'](markers);
  }

  /** `look` is { subject, colours, ends, isLogarithmic }. Without ends, the colours span the values. Answers with the warnings. */
  async function showLayer({ ask, signal }, request, look) {
    const overview = await askSurface(ask, request, gridOver(frame.extent, finestCell(frame.extent))), range = rangeOf(overview);
    signal.throwIfAborted();
    if (!range) {
      clear('No cell of the map has a value.');
      return overview.warnings;
    }
    const ends = look.ends ?? range, colour = showColourScale(card, { ...look, ends, isLogarithmic: look.isLogarithmic && ends[0] > 0 });
    layer = { request, colour, overview: { ...overview, pixels: colour(overview.values) }, digits: digitsToResolve(...ends) + 1 };
    isLive = true;
    subject.textContent = look.subject;
    showWindow();
    redraw();
    return overview.warnings;
  }

  sitesSwitch.addEventListener('change', switchSites);
  map.on('movestart', dropWindowRequest);
  map.on('dragstart zoomstart keydown', () => (isFitted = false));
  map.on('moveend', redraw);
  map.on('resize', () => isFitted && fit());

  return {
    showSites,
    showLayer,
    clear,
    /** Stops redrawing a layer that no longer answers the form. */
    freeze() {
      isLive = false;
      dropWindowRequest();
    },
  };
}
