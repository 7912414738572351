// The curves of a model, over the lags and wavenumbers where it has something to show.
import { withFields } from './api.js';
import { evenSteps, logSteps, roundBelow, rounded } from './numbers.js';

const STEPS = 120;
// A curve ends where it has fallen for good below this share of its peak.
const FADED_CORRELATION = 0.02, FADED_DENSITY = 1e-8;

/** A round lag by which the correlation has faded. It is found by trial, since a hole effect can outlast the model's length many times. */
export async function fadingLag(ask, model, length) {
  const lags = logSteps(length / 10, 20 * length, 80);
  const { values } = await ask({ route: 'covariance', query: { ...model, nugget: 0, quantity: 'correlation', lags } });
  const lag = lags[Math.max(0, values.findLastIndex(value => Math.abs(value) > FADED_CORRELATION))], unit = roundBelow(lag) / 2;
  return unit * Math.ceil(1.1 * lag / unit);
}

/** The covariance or semivariogram, along both axes of an anisotropic model. */
export async function lagCurves(ask, model, quantity, lastLag) {
  // From just above 0, so that the nugget shows as a jump.
  const lags = evenSteps(0, lastLag, STEPS).map(lag => rounded(lag || lastLag * 1e-9, 4)), ratio = Number(model.ratio ?? 1);
  const request = { route: 'covariance', query: { ...model, quantity, lags } };
  const curves = [{ label: ratio < 1 ? 'major axis' : 'model', x: lags, y: (await ask(request)).values }];
  if (ratio < 1) {
    const { values } = await ask(withFields(request, { lags: lags.map(lag => rounded(lag / ratio, 6)) }));
    curves.push({ label: 'minor axis', x: lags, y: values, style: 'dashed' });
  }
  return { request, curves };
}

export async function densityCurves(ask, model, length) {
  const wavenumbers = logSteps(0.1 / length, 1000 / length, 2 * STEPS);
  const request = { route: 'spectral-density', query: { ...model, wavenumbers } };
  const { values } = await ask(request);
  const faded = FADED_DENSITY * Math.max(...values), count = values.findLastIndex(value => value > faded) + 1;
  // Logarithmic axes have no place for the zeros beyond a cutoff.
  return { request, curves: [{ label: 'density', x: wavenumbers, y: values.map((value, index) => (index < count ? value : null)) }] };
}
