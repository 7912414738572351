// A card shows one result, and offers the request behind it as code.
import { showCode } from './code-dialog.js';
import { element } from './dom.js';
import { digitsToResolve, formatted } from './numbers.js';

export function markStale(view) {
  for (const card of view.querySelectorAll('.card')) card.classList.remove('current');
}

/** The request is asked for at the click, because a map's window moves. A card that has none offers no code. */
export function markCurrent(card, currentRequest) {
  const header = card.querySelector('header'), title = card.querySelector('h2').textContent;
  const button = header.querySelector('.code')
    ?? header.appendChild(element('button', { type: 'button', class: 'quiet code' }, 'Code'));
  button.setAttribute('aria-label', `Code for ${title}`);
  button.hidden = !currentRequest;
  button.onclick = () => showCode(title, currentRequest());
  card.classList.add('current');
}

export function showFigures(list, figures) {
  list.replaceChildren(...Object.entries(figures).map(([name, value]) =>
    element('div', {}, element('dt', {}, name), element('dd', {}, formatted(value, 4)))));
}

/** Labels the card's colour bar, with enough digits to tell its ends apart. */
export function showLegend(card, [min, max], middle = (min + max) / 2) {
  const labels = [min, middle, max].map(value => element('span', {}, formatted(value, digitsToResolve(min, max))));
  card.querySelector('.legend').replaceChildren(...labels);
}
