import { urlOf } from './api.js';
import { markCurrent, showFigures } from './cards.js';
import { createChart } from './chart.js';
import { byId, element, textOf } from './dom.js';
import { createKrigedMaps } from './kriged-maps.js';
import { lagCurves } from './model-curves.js';
import { flatModel, hasStructure } from './model-form.js';
import { showRanking } from './ranking-table.js';
import { layOut } from './site-layout.js';
import { fileTable, SAMPLE_NAME, sampleTable } from './table-source.js';
import { createTask } from './task.js';

const TEXT_FIELDS = ['xColumn', 'yColumn', 'valueColumn', 'type', 'method', 'neighbors'];
// Kriging from all the sites costs their number squared for each cell.
const MOST_GLOBAL_SITES = 1000, NEIGHBORS = 32;
// Cross-validation lists the sites as the service read them, and this is its cheapest form.
const SITES_QUERY = { type: 'exponential', variance: 1, range: 1, nugget: 1, neighbors: 1 };

export function createDataView(view, { families, onChange, onExplore }) {
  const form = view.querySelector('form'), { elements } = form;
  const variogramCard = byId('variogram'), rankingCard = byId('ranking'), rankingTable = rankingCard.querySelector('table');
  const maps = createKrigedMaps(), drawVariogram = createChart(variogramCard, { xLabel: 'lag' });
  const lastAnswers = new Map();
  let source = {}, table = null, rank = 1;
  elements.type.append(...families.map(({ type }) => element('option', {}, type)));

  const readForm = () => ({
    ...Object.fromEntries(TEXT_FIELDS.map(name => [name, textOf(elements[name])])),
    dataCrs: elements.dataCrs.checked ? elements.dataCrs.value : '',
  });

  /** Asks and shows only what has changed, so that choosing a model does not rank them all again. */
  async function askOnce(ask, request, show) {
    const url = urlOf(request);
    if (lastAnswers.get(request.route)?.url !== url) {
      lastAnswers.delete(request.route);
      const answer = await ask(request);
      lastAnswers.set(request.route, { url, answer });
      show?.(answer);
    }
    return lastAnswers.get(request.route).answer;
  }

  async function readTable({ ask, announce }, columns) {
    announce('Reading the table…');
    const request = { route: 'variogram', query: columns, table }, variogram = await askOnce(ask, request);
    const sites = await askOnce(ask, { route: 'cross-validation', query: { ...columns, ...SITES_QUERY }, table }, answer => {
      const layout = layOut(answer, table.isLonLat || Boolean(columns.dataCrs));
      view.classList.add('has-data');
      byId('file-note').textContent = `${layout.count} sites${layout.isLonLat ? ', in degrees; lengths are metres' : ''}`;
      byId('validation').replaceChildren();
      maps.showSites(layout);
    });
    const bins = { label: 'data', x: variogram.lags, y: variogram.values, style: 'dots' };
    drawVariogram([bins]);
    markCurrent(variogramCard, () => request);
    return { bins, count: sites.x.length, warnings: variogram.warnings };
  }

  async function fit({ ask, announce }, query) {
    announce(query.type ? `Fitting the ${query.type} model…` : 'Fitting and ranking every family…');
    const request = { route: 'fit', query, table };
    const { candidates, warnings } = await askOnce(ask, request, answer => {
      if (!answer.candidates[rank - 1]) rank = 1;
      showRanking(rankingTable, answer, rank, chosen => {
        rank = chosen;
        run();
      });
    });
    const chosen = candidates[rank - 1], model = flatModel(chosen.model);
    markCurrent(rankingCard, () => request);
    byId('explore-model').disabled = !hasStructure(model);
    byId('explore-model').onclick = () => onExplore(model);
    return { model, warnings: [...warnings.filter(warning => !candidates[0].warnings.includes(warning)), ...chosen.warnings] };
  }

  async function krige({ ask, announce }, query) {
    announce('Kriging…');
    const warnings = await maps.krige(ask, { query, table });
    announce('Cross-validating…');
    const { rmse, baselineRmse, meanSquaredZ } = await ask({ route: 'cross-validation', query, table });
    showFigures(byId('validation'), { 'Leave-one-out RMSE': rmse, 'RMSE of the mean': baselineRmse, 'Mean z²': meanSquaredZ });
    return warnings;
  }

  const run = createTask(view, async job => {
    onChange();
    if (!source.read) return [];
    const loaded = table ?? await source.read(job.signal);
    job.signal.throwIfAborted();
    table = loaded;
    const { type, method, neighbors, ...columns } = readForm();
    const { bins, count, warnings } = await readTable(job, columns);
    const fitted = await fit(job, { ...columns, type, method });
    if (bins.x.length > 0) drawVariogram([bins, ...(await lagCurves(job.ask, fitted.model, 'semivariogram', 1.04 * bins.x.at(-1))).curves]);
    const isLarge = count > MOST_GLOBAL_SITES;
    elements.neighbors.placeholder = isLarge ? NEIGHBORS : 'all';
    const query = { ...columns, ...fitted.model, neighbors: neighbors || (isLarge ? NEIGHBORS : '') };
    return [...warnings, ...fitted.warnings, ...await krige(job, query)];
  });

  function forgetFit() {
    rank = 1;
    lastAnswers.delete('fit');
    rankingTable.replaceChildren();
  }

  function use(newSource) {
    // A link names its file, and its rank holds for that file alone.
    if (source.name && (source.read || source.name !== newSource.name)) forgetFit();
    source = newSource;
    table = null;
    lastAnswers.clear();
    view.classList.remove('has-data');
    byId('file-name').textContent = source.name;
    byId('file-note').textContent = source.read ? '' : 'A link cannot hold a file: choose it again.';
    run();
  }

  const useFile = file => use({ name: file.name, read: () => fileTable(file) });
  const useSample = () => use({ name: SAMPLE_NAME, read: sampleTable, isSample: true });

  form.addEventListener('change', ({ target }) => {
    if (target === elements.data) {
      if (target.files.length > 0) useFile(target.files[0]);
      // Or the same file, saved again, could not be chosen again.
      target.value = '';
    } else {
      if (target !== elements.neighbors) forgetFit();
      run();
    }
  });
  byId('use-sample').addEventListener('click', () => {
    elements.xColumn.value = elements.yColumn.value = elements.valueColumn.value = '';
    elements.dataCrs.checked = false;
    useSample();
  });

  return {
    useFile,
    state: () => ({ ...(source.isSample ? { sample: true } : { file: source.name }), ...readForm(), rank: rank > 1 ? rank : '' }),
    load(state) {
      for (const name of TEXT_FIELDS) elements[name].value = state[name] ?? '';
      for (const select of form.querySelectorAll('select')) select.selectedIndex = Math.max(0, select.selectedIndex);
      elements.dataCrs.checked = state.dataCrs === elements.dataCrs.value;
      rank = Number(state.rank ?? 1);
      if (state.sample) useSample();
      else if (state.file) use({ name: state.file });
    },
  };
}
