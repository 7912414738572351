import { element } from './dom.js';
import { flatModel } from './model-form.js';
import { formatted } from './numbers.js';

/** Lists fitted models as radio buttons. Ranks start at 1. */
export function showRanking(table, candidates, chosenRank, onChoose) {
  const byAic = candidates[0].aic !== undefined;
  const rows = candidates.map(({ model, aic, weightedSquares, converged }, index) => {
    const { type, ...parameters } = flatModel(model), rank = index + 1;
    const radio = element('input', { type: 'radio', name: 'rank' });
    radio.checked = rank === chosenRank;
    radio.addEventListener('change', () => onChoose(rank));
    const tags = [model.anisotropy && 'anisotropic', !converged && 'not converged'].filter(Boolean).map(tag => element('em', {}, tag));
    const values = Object.entries(parameters).map(([name, value]) => `${name}\u00a0${formatted(value)}`).join(' · ');
    return element('tr', {},
      element('td', {}, element('label', {}, radio, element('span', {}, element('b', {}, type), ...tags, element('small', {}, values)))),
      element('td', {}, byAic ? aic.toFixed(1) : formatted(weightedSquares)));
  });
  const headings = ['Model', byAic ? 'AIC' : 'Weighted squares'].map(heading => element('th', { scope: 'col' }, heading));
  table.replaceChildren(element('thead', {}, element('tr', {}, ...headings)), element('tbody', {}, ...rows));
}
