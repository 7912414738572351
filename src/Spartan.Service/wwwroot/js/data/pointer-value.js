// The value under the pointer. After a tap it is that at the tap, and for the keyboard that at the middle of the map.
import { element } from '../dom.js';
import { decimalsToResolve, formatted } from '../numbers.js';
import { pixelLength } from '../plane-map.js';
import { valueAt } from './surface.js';

/** Gives the function that sets what is read: a frame, its surfaces, and the digits to show. */
export function createPointerValue(map, output) {
  let frame, surfaces = [], digits, pointer = null;

  function show() {
    output.replaceChildren();
    if (!pointer || surfaces.length === 0) return;
    const { lng, lat } = map.containerPointToLatLng(pointer), [x, y] = [frame.x.fromPlane(lng), frame.y.fromPlane(lat)];
    const value = valueAt(surfaces, x, y);
    if (Number.isNaN(value)) return;
    const decimals = decimalsToResolve(frame.x.fromPlane(pixelLength(map)));
    const place = [x, y].map(coordinate => `${coordinate.toFixed(decimals)}${frame.isInDegrees ? '°' : ''}`).join(', ');
    output.append(element('b', {}, formatted(value, digits)), ` at ${place}`);
  }

  function point(place) {
    pointer = place;
    show();
  }

  // Not Leaflet's own events, which over a site give the site's place.
  const box = map.getContainer();
  for (const type of ['pointermove', 'pointerdown']) box.addEventListener(type, event => point(map.mouseEventToContainerPoint(event)));
  box.addEventListener('pointerleave', ({ pointerType }) => pointerType === 'mouse' && point(null));
  box.addEventListener('keyup', () => point(map.getSize().divideBy(2)));
  map.on('moveend', show);

  return (...shown) => {
    [frame, surfaces, digits] = shown;
    show();
  };
}
