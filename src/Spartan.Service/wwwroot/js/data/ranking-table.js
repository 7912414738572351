import { element } from '../dom.js';
import { flatModel } from '../models.js';
import { formatted } from '../numbers.js';

const SCORES = [
  { name: 'aic', heading: 'AIC', show: aic => aic.toFixed(1) },
  { name: 'probability', heading: 'Probability', show: probability => `${(100 * probability).toFixed(0)}%` },
  { name: 'weightedSquares', heading: 'Weighted squares', show: formatted },
];

/** Lists fitted models as radio buttons. Ranks start at 1. */
export function showRanking(table, { candidates, reason }, chosenRank, onChoose) {
  const scores = SCORES.filter(({ name }) => candidates[0][name] !== undefined);
  const rows = candidates.map((candidate, index) => {
    const { model, converged } = candidate;
    const { type, ...parameters } = flatModel(model), rank = index + 1;
    const radio = element('input', { type: 'radio', name: 'rank' });
    radio.checked = rank === chosenRank;
    radio.addEventListener('change', () => onChoose(rank));
    const tags = [model.anisotropy && 'anisotropic', !converged && 'not converged'].filter(Boolean).map(tag => element('em', {}, tag));
    const values = Object.entries(parameters).map(([name, value]) => `${name}\u00a0${formatted(value)}`).join(' · ');
    return element('tr', {},
      element('td', {}, element('label', {}, radio, element('span', {}, element('b', {}, type), ...tags, element('small', {}, values)))),
      ...scores.map(({ name, show }) => element('td', {}, show(candidate[name]))));
  });
  const headings = ['Model', ...scores.map(({ heading }) => heading)].map(heading => element('th', { scope: 'col' }, heading));
  table.replaceChildren(element('thead', {}, element('tr', {}, ...headings)), element('tbody', {}, ...rows));
  if (reason) table.prepend(element('caption', {}, reason));
}
