// Shows the service's messages in the page's terms: beside the control that they concern, and with links in place of the fields' names.
import { element } from './dom.js';

// A bad cell or a missing column is a fault of the table, but its message names the field that mends it.
const CURE = /(?<=list it in )missing|(?<=give )(thousands|decimal|dataCrs)|(?<=; )\w+Column(?= names )/i;
// Quoted text is the user's own. A field's name that is also a plain word counts only where it is told to be given.
const QUOTE_OR_FIELD = /("[^"]*"|\b[a-z]+[A-Z]\w+|(?<=[Gg]ive |or else |it in |with )(?:missing|thousands|decimal|sheet)\b)/;
// Advice that the page has no control for.
const NO_CONTROL = /give dimension|or the dimension/i;

function controlNamed(form, name) {
  const control = [...form.elements].find(candidate => (candidate.dataset.sentAs ?? candidate.name) === name);
  return control?.closest('[hidden]:not(.view)') ? undefined : control;
}

const unfold = control => control.closest('details')?.setAttribute('open', '');

/** A message of the service, with each field that it names as a button that has its control's label and leads there. */
export function withControlLinks(form, message) {
  const parts = message.split(QUOTE_OR_FIELD).map((part, index) => {
    const control = index % 2 === 1 && controlNamed(form, part);
    if (!control?.labels?.length) return part;
    const link = element('button', { type: 'button', class: 'link', title: part }, control.labels[0].textContent.trim());
    link.addEventListener('click', () => {
      unfold(control);
      control.focus();
    });
    return link;
  });
  return NO_CONTROL.test(message) ? [...parts, ' This page has no such setting, but the API and the clients have.'] : parts;
}

export function clearFieldErrors(view) {
  for (const note of view.querySelectorAll('.error')) note.remove();
  for (const control of view.querySelectorAll('[aria-invalid]')) {
    control.removeAttribute('aria-invalid');
    control.removeAttribute('aria-describedby');
  }
}

/** Puts each message beside the control that cures it, or else that its path ends in, and tells whether every one found a place. */
export function showFieldErrors(form, errors) {
  const placed = Object.entries(errors).map(([path, messages]) => {
    const message = messages.join(' ');
    const control = controlNamed(form, CURE.exec(message)?.[0] ?? null) ?? controlNamed(form, path.split('.').at(-1));
    if (!control) return false;
    unfold(control);
    const id = `${control.id}-error`;
    control.closest('.field').append(element('p', { class: 'error', id, role: 'alert' }, ...withControlLinks(form, message)));
    control.setAttribute('aria-invalid', 'true');
    control.setAttribute('aria-describedby', id);
    return true;
  });
  return placed.length > 0 && placed.every(Boolean);
}
