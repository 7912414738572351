// Everything on the page is built from elements and text nodes, so users' text is never read as markup.

export const byId = id => document.getElementById(id);

export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

/** A control's text. A number input hides what it cannot parse, which must reach the service as wrong rather than as absent. */
export const textOf = control => (control.validity.badInput ? 'NaN' : control.value);
