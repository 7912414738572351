import { apiKey } from './api-key.js';
import { byId, element } from './dom.js';
import { KEY_VARIABLE, snippetWriters } from './snippets.js';

const dialog = byId('code-dialog'), form = dialog.querySelector('form');
const code = dialog.querySelector('pre'), note = dialog.querySelector('[role=status]');
let shownRequest;

export function showCode(title, request) {
  shownRequest = request;
  byId('code-title').textContent = `${title} as code`;
  write();
  dialog.showModal();
}

function write() {
  const { table } = shownRequest, needsKey = Boolean(apiKey());
  code.textContent = snippetWriters[form.elements.language.value](shownRequest, needsKey);
  note.textContent = [
    table && !table.url && `Run it in the folder that holds ${table.name}.`,
    needsKey && `Put your key in the environment variable ${KEY_VARIABLE}.`,
  ].filter(Boolean).join(' ');
}

async function copy() {
  try {
    await navigator.clipboard.writeText(code.textContent);
    note.textContent = 'Copied.';
  } catch {
    // Browsers keep the clipboard from pages that come over plain HTTP.
    getSelection().selectAllChildren(code);
    note.textContent = 'The code is selected: copy it with Ctrl+C or ⌘C.';
  }
}

dialog.querySelector('.segments').append(...Object.keys(snippetWriters).map(language =>
  element('label', {}, element('input', { type: 'radio', name: 'language', value: language }), language)));
form.elements.language[0].checked = true;
form.addEventListener('change', write);
byId('copy').addEventListener('click', copy);
