// Leaflet on a plane: a position is [y, x] in the model's own lengths.
import { element } from './dom.js';
import { formatted, roundBelow } from './numbers.js';

const SCALE_BAR_PIXELS = 120;

/** The scale bar's unit is empty, or 'm' where lengths are known to be metres. */
export function createPlaneMap(card, options, unit = () => '') {
  const box = card.querySelector('.map'), bar = element('div', { class: 'scale-bar' });
  const map = L.map(box, { attributionControl: false, trackResize: false, crs: L.CRS.Simple, ...options });
  Object.assign(L.control({ position: 'bottomleft' }), { onAdd: () => bar }).addTo(map);
  // Leaflet throws if it is moved before it has a view.
  box.inert = true;
  map.whenReady(() => box.removeAttribute('inert'));
  map.on('moveend', () => {
    const pixel = pixelLength(map), length = roundBelow(SCALE_BAR_PIXELS * pixel);
    bar.style.width = `${length / pixel}px`;
    bar.textContent = unit() && length >= 1000 ? `${formatted(length / 1000)} k${unit()}` : `${formatted(length)} ${unit()}`.trim();
  });
  // Not Leaflet's own tracking, which would shrink a hidden view's map to nothing.
  new ResizeObserver(() => box.clientWidth > 0 && map.invalidateSize()).observe(box);
  return map;
}

export const pixelLength = (map, zoom = map.getZoom()) => 1 / (map.project([0, 1], zoom).x - map.project([0, 0], zoom).x);
