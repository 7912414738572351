// The model's controls. Families and parameters come from /v1/models; only the sliders' spans and first values are the page's own.
import { withoutBlanks } from './api.js';
import { byId, element, textOf } from './dom.js';
import { hasStructure } from './models.js';
import { rounded } from './numbers.js';

const SLIDER_STEPS = 200;

const linear = (min, max) => ({
  valueAt: share => rounded(min + share * (max - min), 3),
  shareOf: value => (value - min) / (max - min),
});

/** Even in the logarithm of the distance from a bound that the parameter cannot reach. */
function logarithmic(min, max, bound = 0) {
  const nearest = min - bound, growth = (max - bound) / nearest;
  return {
    valueAt: share => rounded(bound + rounded(nearest * growth ** share, 3), 5),
    shareOf: value => Math.log(Math.max(value - bound, nearest) / nearest) / Math.log(growth),
  };
}

// A slider has a `scale` and a `first` value. Setting it clears the parameter that it `replaces`, as a model takes only one of the two.
const DEFAULT_SLIDER = { scale: logarithmic(0.01, 100), first: 1 };
const SLIDERS = {
  eta0: { ...DEFAULT_SLIDER, symbol: 'η₀', replaces: 'variance' },
  variance: { ...DEFAULT_SLIDER, symbol: 'σ²', replaces: 'eta0' },
  eta1: { scale: logarithmic(-1.99, 1e4, -2), first: -1.5, symbol: 'η₁' },
  xi: { scale: logarithmic(1, 1000), first: 20, symbol: 'ξ' },
  range: { scale: logarithmic(1, 1000), first: 50 },
  cutoff: { scale: logarithmic(0.001, 10), first: 0.1 },
  nu: { scale: logarithmic(0.1, 10), first: 1.5, symbol: 'ν' },
  alpha: { scale: linear(0.1, 2), first: 1.5, symbol: 'α' },
  beta: { scale: logarithmic(0.1, 10), first: 3, symbol: 'β' },
  nugget: { scale: linear(0, 2), first: 0 },
  azimuth: { scale: linear(0, 180), first: 0 },
  ratio: { scale: linear(0.05, 1), first: 1 },
};
// Where a family allows other values than the rest do. In two dimensions j-bessel's order starts at 0.
const FAMILY_SLIDERS = {
  'j-bessel': { nu: { ...SLIDERS.nu, scale: linear(0, 10) } },
  'power': { alpha: { ...SLIDERS.alpha, scale: linear(0.1, 1.9), first: 1 } },
};

const sliderOf = (type, name) => FAMILY_SLIDERS[type]?.[name] ?? SLIDERS[name] ?? DEFAULT_SLIDER;

const COMMON_PARAMETERS = [
  { name: 'nugget', description: 'White noise that adds to the variance at lag 0 only.', required: true },
  { name: 'azimuth', description: 'The major axis, in degrees clockwise from north.', required: true },
  { name: 'ratio', description: 'The minor length over the major.', required: true },
];

export function createModelForm(form, allFamilies) {
  const select = form.elements.type, families = allFamilies.filter(hasStructure);
  select.append(...families.map(({ type }) => element('option', {}, type)));
  let shownType;

  function parameterRow({ name, description, allowed, required }, values) {
    const { scale, first, symbol = '', replaces } = sliderOf(shownType, name);
    const number = element('input', { id: `model-${name}`, name, type: 'number', step: 'any', placeholder: required ? '' : 'not set' });
    const slider = element('input', { 'type': 'range', 'max': SLIDER_STEPS, 'aria-label': `${name} slider` });
    const startsSet = required || (name === 'variance' && !values.eta0);
    number.value = values[name] ?? (startsSet ? first : '');

    function changed() {
      slider.setAttribute('aria-valuetext', number.value || 'not set');
      if (number.value && form.elements[replaces]) form.elements[replaces].value = '';
    }
    function followNumber() {
      slider.value = SLIDER_STEPS * scale.shareOf(Number(number.value || first));
      changed();
    }
    number.addEventListener('input', followNumber);
    slider.addEventListener('input', () => {
      number.value = scale.valueAt(slider.value / SLIDER_STEPS);
      changed();
    });
    followNumber();
    return element('div', { class: 'field', title: allowed ? `${description} Allowed: ${allowed}.` : description },
      element('label', { for: number.id }, name, element('i', { 'aria-hidden': 'true' }, symbol)), number, slider);
  }

  function write(values) {
    const family = families.find(({ type }) => type === values.type) ?? families[0];
    select.value = shownType = family.type;
    byId('formula').textContent = family.description;
    for (const [id, parameters] of [['parameters', family.parameters], ['common-parameters', COMMON_PARAMETERS]]) {
      for (const row of byId(id).querySelectorAll('.field')) row.remove();
      byId(id).append(...parameters.map(parameter => parameterRow(parameter, values)));
    }
  }

  function read() {
    const numbers = [...form.querySelectorAll('[id^=model-][name]')].map(input => [input.name, textOf(input)]);
    return withoutBlanks({ type: select.value, ...Object.fromEntries(numbers) });
  }

  // Parameters that two families share, with the same span, keep their values.
  select.addEventListener('input', () => {
    const shared = Object.entries(read()).filter(([name]) => sliderOf(shownType, name) === sliderOf(select.value, name));
    write(Object.fromEntries(shared));
  });
  return { read, write };
}
