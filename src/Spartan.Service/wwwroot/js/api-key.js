import { byId } from './dom.js';

const dialog = byId('key-dialog'), input = byId('key');
let key = '', question = null;

export const apiKey = () => key;

/** Asks for a key in place of one that was refused, and tells whether there is one to try. Parallel requests share the question. */
export async function replaceKey(refused) {
  if (key !== refused) return true;
  question ??= new Promise(resolve => {
    dialog.querySelector('.error').hidden = !refused;
    dialog.returnValue = input.value = '';
    dialog.addEventListener('close', () => {
      question = null;
      if (dialog.returnValue) key = input.value.trim();
      resolve(Boolean(dialog.returnValue));
    }, { once: true });
    dialog.showModal();
  });
  return question;
}
