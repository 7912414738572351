// The model view: a form for a covariance model, with that model's curves, lengths and field.
import { ServiceError } from './api.js';
import { markCurrent, showFigures, showLegend } from './cards.js';
import { createChart } from './chart.js';
import { byId, textOf } from './dom.js';
import { createFieldMap } from './field-map.js';
import { densityCurves, fadingLag, lagCurves } from './model-curves.js';
import { createModelForm } from './model-form.js';
import { hasSill } from './models.js';
import { randomSeed } from './numbers.js';
import { createTask } from './task.js';

// A dragged slider or a half-typed number is not sent until it rests this long.
const REST_MILLISECONDS = 80;
// A semivariogram with no sill is drawn to this many ranges.
const UNBOUNDED_RANGES = 10;

/** The answer, or the service's `reason` why the model has no such quantity. */
const orReason = answer => answer.catch(failure => {
  if (failure instanceof ServiceError && failure.status === 422) return { reason: failure.message };
  throw failure;
});

/** In a card with a chart, a reason takes its place. */
function showReason(card, reason = '') {
  card.querySelector('.reason').textContent = reason;
}

export function createModelView(view, { families, onChange }) {
  const form = view.querySelector('form'), modelForm = createModelForm(form, families), { seed } = form.elements;
  const [fieldCard, covarianceCard, spectrumCard, scalesCard] = view.querySelectorAll('.card');
  const fieldMap = createFieldMap(fieldCard, onChange);
  const fieldNote = fieldCard.querySelector('header p'), zoomButton = byId('zoom-to-model');
  const drawCovariance = createChart(covarianceCard, { xLabel: 'lag' });
  const drawSpectrum = createChart(spectrumCard, { xLabel: 'wavenumber', isLogarithmic: true });
  const drawScales = createChart(scalesCard, { xLabel: 'order α' });

  /** Draws the scales, and gives the model's `variance` and the `length` that its curves and its field are drawn to. */
  async function showLengths({ ask, warn }, model) {
    const request = { route: 'scale-spectrum', query: model };
    const [{ alphas, scales, ranges, reason, warnings = [] }, integral] = await Promise.all([
      orReason(ask(request)), orReason(ask({ route: 'integral-range', query: model })),
    ]);
    showReason(scalesCard, reason);
    if (!reason) drawScales([{ label: 'scale λ', x: alphas, y: scales }]);
    markCurrent(scalesCard, reason ? null : () => request);
    const { integralRange, variance = hasSill(model) ? Number(model.variance) : undefined } = integral;
    showFigures(byId('lengths'), { 'Variance': variance, 'Integral range': integralRange, 'Range 2πλ at α = 0': ranges?.[0] });
    showReason(fieldCard, integral.reason);
    warn(warnings);
    return { variance, length: ranges?.[0] ?? integralRange ?? Number(model.range ?? model.xi ?? 1) };
  }

  async function showCovariance(ask, model, length, variance) {
    const { request, curves } = await lagCurves(ask, model, 'covariance', await fadingLag(ask, model, length));
    const nugget = Number(model.nugget);
    covarianceCard.querySelector('h2').textContent = 'Covariance';
    drawCovariance(nugget > 0 ? [...curves, { label: 'at 0', x: [0], y: [variance + nugget], style: 'dots' }] : curves);
    markCurrent(covarianceCard, () => request);
  }

  async function showSemivariogram(ask, model, length) {
    const { request, curves } = await lagCurves(ask, model, 'semivariogram', UNBOUNDED_RANGES * length);
    covarianceCard.querySelector('h2').textContent = 'Semivariogram';
    drawCovariance(curves);
    markCurrent(covarianceCard, () => request);
  }

  async function showSpectrum(ask, model, length) {
    const { request, curves, reason } = await orReason(densityCurves(ask, model, length));
    showReason(spectrumCard, reason);
    if (!reason) drawSpectrum(curves);
    markCurrent(spectrumCard, reason ? null : () => request);
  }

  async function showTiles({ ask, signal }, query, length) {
    const { rescale, warnings } = await ask({ route: 'tiles/tilejson.json', query });
    await fieldMap.showTiles(query, length, signal);
    fieldNote.textContent = 'One realisation without edges: drag it and zoom.';
    showLegend(fieldCard, rescale);
    markCurrent(fieldCard, () => ({
      route: 'fields', query: { ...query, method: 'waves', support: 'cell', ...fieldMap.visibleGrid(), format: 'png', rescale },
    }));
    zoomButton.onclick = () => fieldMap.zoomTo(length);
    return warnings;
  }

  async function showPicture({ ask, signal }, query, length) {
    let request;
    const pictureOf = grid => ask(request = { route: 'fields', query: { ...query, method: 'certified', ...grid, format: 'png' } });
    const { headers, warnings } = await fieldMap.showPicture(pictureOf, length, signal);
    fieldNote.textContent = 'One certified realisation, from 0 at its south-west corner.';
    showLegend(fieldCard, headers.get('Spartan-Rescale').split(',').map(Number));
    markCurrent(fieldCard, () => request);
    zoomButton.onclick = () => {
      fieldMap.zoomTo(length, { animate: false });
      run();
    };
    return warnings;
  }

  const run = createTask(view, async job => {
    await new Promise(resolve => setTimeout(resolve, REST_MILLISECONDS));
    job.signal.throwIfAborted();
    onChange();
    const model = modelForm.read(), { variance, length } = await showLengths(job, model);
    const [showLags, showField] = hasSill(model) ? [showCovariance, showTiles] : [showSemivariogram, showPicture];
    // The curves come first, or they would wait for a connection behind the tiles.
    await Promise.all([showLags(job.ask, model, length, variance), showSpectrum(job.ask, model, length)]);
    job.announce('Drawing the field…');
    job.warn(await showField(job, { ...model, seed: textOf(seed) }, length));
  });

  form.addEventListener('input', run);
  byId('new-seed').addEventListener('click', () => {
    seed.value = randomSeed();
    run();
  });

  return {
    state: () => ({ ...modelForm.read(), seed: seed.value, ...fieldMap.position() }),
    load(state) {
      modelForm.write(state);
      seed.value = state.seed ?? 1;
      fieldMap.moveTo(state);
      run();
    },
  };
}
