// A table is { name, type, bytes, isLonLat } and, for the sample, its url. Only the service reads its rows.
import { ServiceError } from './api.js';

export const SAMPLE_NAME = 'sample.csv';

export async function sampleTable(signal) {
  const response = await fetch(SAMPLE_NAME, { signal });
  if (!response.ok) throw new ServiceError(`The sample did not come: status ${response.status}.`);
  return { name: SAMPLE_NAME, type: 'text/csv', bytes: await response.blob(), isLonLat: false, url: response.url };
}

export async function fileTable(file) {
  const isGeoJson = /json$/i.test(file.name) || (await file.slice(0, 64).text()).trimStart().startsWith('{');
  const isLonLat = isGeoJson && isInDegrees(await file.text());
  return { name: file.name, type: isGeoJson ? 'application/geo+json' : 'text/csv', bytes: file, isLonLat };
}

/** GeoJSON is in degrees unless it names another system. */
function isInDegrees(geoJson) {
  try {
    const { crs } = JSON.parse(geoJson);
    return !crs || /\b(4326|CRS84)"/i.test(JSON.stringify(crs));
  } catch {
    // The service says what is wrong with the file.
    return true;
  }
}

/** Takes a file that is dropped anywhere on the page, where the browser would otherwise leave the page to open it. */
export function onFileDrop(take) {
  const highlight = isOver => document.body.classList.toggle('dragging', isOver);
  addEventListener('dragleave', () => highlight(false));
  addEventListener('dragover', event => {
    if (!event.dataTransfer.types.includes('Files')) return;
    event.preventDefault();
    highlight(true);
  });
  addEventListener('drop', event => {
    const [file] = event.dataTransfer.files;
    highlight(false);
    if (!file) return;
    event.preventDefault();
    take(file);
  });
}
