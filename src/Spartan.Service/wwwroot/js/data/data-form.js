// The data view's controls, as the parts of requests and as the page's address.
import { byId, element, textOf } from '../dom.js';
import { createColumnLists } from './column-lists.js';
import { createCovariates } from './covariates.js';
import { createFileChoice } from './file-choice.js';
import { LAYERS } from './layers.js';

// How to read a table's file.
const READING_FIELDS = ['dataCrs', 'missing', 'decimal', 'thousands'];
// What is cleared when another table is chosen, and what is kept.
const TABLE_FIELDS = [...READING_FIELDS, 'dataTransform', 'threshold', 'targetSheet'];
const LASTING_FIELDS = ['trend', 'type', 'method', 'neighbors', 'seed'];

export function createDataForm(form, { families, onFile }) {
  const { elements } = form, columns = createColumnLists(form), covariates = createCovariates(elements.driftColumns);
  const mask = createFileChoice(elements.mask, { suits: /\.((geo)?json|gpkg|shp|zip)(\.gz)?$/i, onFile });
  const raster = createFileChoice(elements.raster, { suits: /\.(tiff?|asc)(\.gz|\.zip)?$/i, onFile });
  elements.type.append(...families.map(({ type }) => element('option', {}, type)));
  byId('layers').append(...Object.entries(LAYERS).map(([value, { label }]) =>
    element('label', {}, element('input', { type: 'radio', name: 'show', form: form.id, value }), label)));

  function read(names) {
    const valueOf = control => (control.type === 'checkbox' && !control.checked ? '' : textOf(control).trim());
    return Object.fromEntries(names.map(name => [name, valueOf(elements[name])]));
  }

  function write(names, state) {
    for (const name of names) {
      const control = elements[name];
      if (control.type === 'checkbox') control.checked = state[name] === control.value;
      else control.value = state[name] ?? '';
      if (control.selectedIndex < 0) control.selectedIndex = 0;
    }
  }

  function loadTable(state) {
    write(TABLE_FIELDS, state);
    for (const part of [columns, covariates, mask, raster]) part.load(state);
    elements.dataCrs.placeholder = '';
  }

  const hasPolygons = () => !['', 'hull'].includes(elements.mask.value);
  const maskQuery = () => ({ ...mask.query(), ...(hasPolygons() && read(['targetSheet'])) });

  function showLayerControls() {
    byId('threshold-field').hidden = elements.show.value !== 'above';
    byId('seed-field').hidden = elements.show.value !== 'field';
  }

  byId('layers').addEventListener('change', showLayerControls);
  // Each sheet may be in a system of its own.
  elements.sheet.addEventListener('change', () => write(['dataCrs'], {}));

  return {
    read,
    hasPolygons,
    layer: () => LAYERS[elements.show.value],
    /** A blank threshold or seed is the one that its placeholder shows. */
    layerSettings: () =>
      Object.fromEntries(['threshold', 'seed'].map(name => [name, textOf(elements[name]) || elements[name].placeholder])),
    awaitedFiles: () => [mask.awaitedFile(), raster.awaitedFile()].filter(Boolean),
    unmappedCovariates: covariates.unmapped,
    /** What /v1/columns needs to describe a source. */
    describing: source => ({
      query: { dataset: source.dataset, ...columns.chosen(), ...read(READING_FIELDS), ...maskQuery(), ...raster.query() },
      files: { data: source.file, ...mask.files(), ...raster.files() },
    }),
    /** The table as it was described, with its transform and its mean. `onMap` adds what only says where a map has values. */
    reading(source, { dataCrs }, { onMap = false } = {}) {
      const drift = covariates.query(), needsRaster = onMap || Boolean(drift.driftColumns);
      const table = { dataset: source.dataset, ...columns.picked(), ...read([...READING_FIELDS, 'dataTransform', 'trend']), dataCrs };
      return {
        query: { ...table, ...drift, ...(onMap && maskQuery()), ...(needsRaster && raster.query()) },
        files: { data: source.file, ...(onMap && mask.files()), ...(needsRaster && raster.files()) },
      };
    },
    show(description) {
      columns.show(description);
      // A table that cannot be read says nothing of the raster's bands.
      if (!description.refusal) covariates.show(description);
      elements.dataCrs.placeholder = description.dataCrs ?? 'none';
    },
    offerDatasets(names) {
      const options = names.map(name => element('option', { value: name }, name));
      elements.dataset.replaceChildren(element('option', { value: '', hidden: '' }, 'choose'), ...options);
      elements.dataset.closest('.field').hidden = names.length === 0;
      for (const choice of [mask, raster]) choice.offerDatasets(names);
    },
    forgetTable: () => loadTable({}),
    state: () => ({
      ...columns.chosen(), ...read([...TABLE_FIELDS, ...LASTING_FIELDS]), ...covariates.query(), ...mask.state(), ...raster.state(),
      show: elements.show[0].checked ? '' : elements.show.value,
    }),
    load(state) {
      loadTable(state);
      write(LASTING_FIELDS, state);
      elements.show[0].checked = true;
      elements.show.value = state.show;
      showLayerControls();
    },
  };
}
