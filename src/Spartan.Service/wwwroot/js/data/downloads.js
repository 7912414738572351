// The row of things to take away: the shown layer as files, the model, and a dataset's tiles.
import { apiKey } from '../api-key.js';
import { filesOf, send, urlOf, withFields } from '../api.js';
import { showTexts } from '../code-dialog.js';
import { byId, element } from '../dom.js';

const FORMATS = [
  { label: 'GeoTIFF', format: 'tiff', ending: '.tif' },
  { label: 'CSV', format: 'csv', ending: '.csv' },
  { label: 'NetCDF', format: 'netcdf', ending: '.nc' },
  { label: 'Contours', format: 'geojson', ending: '-contours.geojson' },
];

// Long enough for the browser to have begun saving.
const LINK_MILLISECONDS = 60_000;

function save(blob, name) {
  const href = URL.createObjectURL(blob);
  element('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), LINK_MILLISECONDS);
}

export function createDownloads(row) {
  const note = byId('download-note');
  let model, map;

  function button(label, onClick) {
    const made = row.appendChild(element('button', { type: 'button', class: 'quiet' }, label));
    made.addEventListener('click', onClick);
    return made;
  }

  /** A download goes on if the form changes meanwhile, and keeps the name of what was asked for. */
  async function download({ label, format, ending }) {
    const { request, stem, warnings: known } = map;
    note.textContent = `Preparing the ${label} file…`;
    try {
      const { blob, warnings } = await send(withFields(request, { format }));
      save(blob, stem + ending);
      note.textContent = warnings.filter(warning => !known.includes(warning)).join(' ');
    } catch (failure) {
      note.textContent = `The ${label} file could not be made. ${failure.message}`;
    }
  }

  function showTileUrls() {
    const { query } = map.tiles;
    showTexts('Tiles of this layer', {
      TileJSON: urlOf({ route: 'tiles/tilejson.json', query }), XYZ: urlOf({ route: 'tiles/{z}/{x}/{y}.png', query }),
    }, `For MapLibre, Leaflet or QGIS.${apiKey() ? ' Add &apiKey= and a key that the map\'s users may see.' : ''}`);
  }

  const formatButtons = FORMATS.map(format => button(format.label, () => download(format)));
  const modelButton = button('Model', () =>
    save(new Blob([JSON.stringify(model.json, null, 2)], { type: 'application/json' }), `${model.stem}-model.json`));
  const tilesButton = button('Tile URL', showTileUrls);

  /** `model` is { json, stem }. `map` is { request, stem, warnings }, with the request for `tiles` if it has a reference system. */
  return function offer(offered = {}) {
    ({ model, map } = offered);
    note.textContent = '';
    modelButton.disabled = !model;
    for (const formatButton of formatButtons) formatButton.disabled = !map;
    // A tile's URL cannot hold a file.
    tilesButton.hidden = !map?.tiles || filesOf(map.tiles).length > 0;
  };
}
