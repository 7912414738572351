// From a file or a dataset to a map. Every change runs the same steps: describe the table, fit, draw, and check the model.
import { fetchOwn, ServiceError, withFields } from '../api.js';
import { markCurrent } from '../cards.js';
import { byId } from '../dom.js';
import { digitsToResolve, randomSeed, rounded } from '../numbers.js';
import { createTask } from '../task.js';
import { createDataForm } from './data-form.js';
import { createDataMap } from './data-map.js';
import { createDownloads } from './downloads.js';
import { createFitCards } from './fit-cards.js';
import { frameOf, suitsBasemap } from './frames.js';
import { createLastAnswers } from './last-answers.js';
import { layerRequest } from './layers.js';
import { showPreview } from './preview-table.js';
import { datasetSource, fileSource, onFileChosen, sampleSource } from './sources.js';

const quotedList = names => names.map(name => `“${name}”`).join(' and ');
const fileStem = (...parts) => parts.filter(Boolean).join('-').replace(/[^\p{L}\p{N}.-]+/gu, '_');

/** A threshold to start from: the sites' median, as a short number. */
function medianOf(sites) {
  const values = sites.map(([, , value]) => value).sort((a, b) => a - b);
  return rounded(values[values.length >> 1], digitsToResolve(values[0], values.at(-1)));
}

/** The service's cure for a singular system is a nugget, which this view has no control for. */
function withOwnCure(failure) {
  if (failure.status === 422 && failure.message.includes('nugget')) failure.message += ' Here, choose another family or method.';
  throw failure;
}

export function createDataView(view, { families, onChange, onExplore }) {
  const { elements } = view.querySelector('form'), mapCard = byId('data-map'), basemapSwitch = byId('show-basemap');
  const run = createTask(view, work), lastAnswers = createLastAnswers();
  const form = createDataForm(view.querySelector('form'), { families, onFile: run });
  const map = createDataMap(mapCard), offerDownloads = createDownloads(mapCard.querySelector('.downloads'));
  const fitCards = createFitCards({ lastAnswers, onChoose: run, onExplore });
  let source = {}, basemap, hasDatasets = false, shown = {};

  async function loadBasemapAndDatasets(job) {
    basemap ??= await (await fetchOwn('basemap.json')).json();
    if (hasDatasets) return;
    try {
      form.offerDatasets((await job.ask({ route: 'datasets' })).datasets.map(({ name }) => name));
      hasDatasets = true;
      showSource();
    } catch (failure) {
      // Files can be mapped without the list, but nothing can without a key.
      if (job.signal.aborted || failure.status === 401) throw failure;
      job.warn([`The list of datasets did not come. ${failure.message}`]);
    }
  }

  async function describe(job) {
    job.announce('Reading the table…');
    const request = { route: 'columns', ...form.describing(source) }, description = await lastAnswers.ask(job, request);
    const { refusal, count, dataCrs, sites, warnings } = description, canHaveBasemap = Boolean(basemap.url) && suitsBasemap(description);
    const hasBasemap = canHaveBasemap && basemapSwitch.checked;
    job.warn(warnings);
    view.classList.add('has-table');
    view.classList.toggle('has-sites', !refusal);
    markCurrent(byId('preview'), () => request);
    if (description !== shown.description || hasBasemap !== shown.hasBasemap) {
      shown = { description, hasBasemap };
      form.show(description);
      showPreview(byId('preview').querySelector('table'), description);
      byId('file-note').textContent = refusal ? '' : `${count} ${count === 1 ? 'site' : 'sites'}${dataCrs ? `, in ${dataCrs}` : ''}`;
      basemapSwitch.closest('label').hidden = !canHaveBasemap;
      if (!refusal) {
        elements.threshold.placeholder = medianOf(sites);
        map.showSites(frameOf(description, hasBasemap), count, basemap);
      }
    }
    if (refusal) throw new ServiceError(refusal, { [source.dataset ? 'dataset' : 'data']: [refusal] });
    return description;
  }

  async function draw(job, description, model, kriging) {
    const layer = form.layer(), { dataTransform } = form.read(['dataTransform']), unmapped = form.unmappedCovariates();
    const settings = form.layerSettings();
    const stem = fileStem(source.name.replace(/\..*/, ''), description.valueColumn);
    const modelFile = { json: model.json, stem: fileStem(stem, dataTransform) };
    const isLogarithmic = layer.inDataUnits && dataTransform === 'log';
    const subject = layer.subject(description.valueColumn, settings) + (isLogarithmic ? ', on a log scale' : '');
    offerDownloads({ model: modelFile });
    if (unmapped.length > 0) {
      map.clear(`A map needs ${quotedList(unmapped)} between the sites too. Choose a raster with a band of each such name, or untick `
        + 'the covariate. The fit and the cross-validation use it as it is.');
      return markCurrent(mapCard);
    }

    job.announce(layer.route === 'fields' ? 'Simulating…' : 'Kriging…');
    const table = withFields(form.reading(source, description, { onMap: true }), kriging), request = layerRequest(layer, table, settings);
    const warnings = await map.showLayer(job, request, { ...layer, subject, isLogarithmic }).catch(withOwnCure);
    job.warn(warnings);
    // A download is on a grid that the service chooses. With a mask of polygons, that grid must cover them as the map does.
    const hasOwnGrid = description.isRaster || description.bands;
    const whole = withFields(request, { bbox: form.hasPolygons() && !hasOwnGrid ? description.bbox : '' });
    const tiles = description.lonLat && withFields(table, layer.query(settings));
    offerDownloads({ model: modelFile, map: { request: whole, tiles, warnings, stem: fileStem(stem, layer.fileName(settings)) } });
    markCurrent(mapCard, () => withFields(whole, { format: 'tiff' }));
  }

  async function work(job) {
    map.freeze();
    offerDownloads();
    onChange();
    await loadBasemapAndDatasets(job);
    job.signal.throwIfAborted();
    if (!source.file && !source.dataset) return;
    if (form.awaitedFiles().length > 0) return job.warn([`A link cannot hold a file: choose ${quotedList(form.awaitedFiles())} again.`]);

    const description = await describe(job), table = form.reading(source, description);
    // The service fits widely spread data in 3-D, on chords through the globe. If the points have heights it would then read those,
    // and the map would need a height too. So such points are fitted in 2-D.
    const model = await fitCards.fit(job, table, { ...form.read(['type', 'method']), dimension: description.pointAxes === 3 ? 2 : '' });
    onChange();
    const kriging = { ...model.fields, ...form.read(['neighbors']) };
    await draw(job, description, model, kriging);
    await fitCards.showVariogram(job, table, model.fields);
    await fitCards.crossValidate(job, withFields(table, kriging));
  }

  function showSource() {
    elements.dataset.value = source.dataset ?? '';
    if (elements.dataset.selectedIndex < 0) elements.dataset.selectedIndex = 0;
    if (source.name) byId('file-name').textContent = source.name;
    view.classList.toggle('has-source', Boolean(source.name));
  }

  /** A file keeps its settings when it is chosen again, as after it was mended, or when a link has named it. */
  function use(newSource) {
    const isSame = newSource.name === source.name, isAwaited = isSame && !source.file && !source.dataset;
    if (source.name && !isSame) form.forgetTable();
    fitCards.reset(isAwaited || !source.name ? fitCards.rank() : 1);
    source = newSource;
    lastAnswers.clear();
    view.classList.remove('has-table', 'has-sites');
    showSource();
    byId('file-note').textContent = source.file || source.dataset ? '' : 'A link cannot hold a file: choose it again.';
    run();
  }

  const useFile = file => use(fileSource(file));
  onFileChosen(elements.data, useFile);
  byId('use-sample').addEventListener('click', () => use(sampleSource()));
  byId('new-field').addEventListener('click', () => {
    elements.seed.value = randomSeed();
    run();
  });
  view.addEventListener('change', ({ target }) => {
    if (target === elements.dataset) use(datasetSource(target.value));
    else if (target.form || target === basemapSwitch) run();
  });

  function sourceState() {
    if (source.isSample) return { sample: true };
    return source.dataset ? { dataset: source.dataset } : { file: source.name };
  }

  return {
    useFile,
    state: () => ({ ...sourceState(), ...form.state(), rank: fitCards.rank() > 1 ? fitCards.rank() : '' }),
    load(state) {
      form.load(state);
      fitCards.reset(Number(state.rank ?? 1));
      if (state.sample) use(sampleSource());
      else if (state.dataset) use(datasetSource(state.dataset));
      else if (state.file) use({ name: state.file });
      else run();
    },
  };
}
