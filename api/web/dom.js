// Small helpers for the document. Users' text only ever goes in as text nodes.

export const SVG_NAMESPACE = 'http://www.w3.org/2000/svg';
const LONG_WORD = /\S{28,}/g;

/**
 * @template {Element} T
 * @param {string} id
 * @param {new () => T} type
 * @returns {T}
 */
export function typed(id, type) {
  const found = document.getElementById(id);
  if (!(found instanceof type)) {
    throw new Error(`The page lacks #${id}.`);
  }
  return found;
}

/** @param {string} id */
export function byId(id) {
  return typed(id, HTMLElement);
}

/**
 * Sets an element's text. A name too long for a phone's line may then break after its punctuation,
 * and not only where the line happens to end.
 * @template {Element} T
 * @param {T} element
 * @param {string} text
 */
export function setText(element, text) {
  element.replaceChildren();
  let start = 0;
  for (const word of text.matchAll(LONG_WORD)) {
    for (const mark of word[0].matchAll(/[_|/:;]+|\.(?=\D)/g)) {
      const end = (word.index || 0) + (mark.index || 0) + mark[0].length;
      element.append(text.slice(start, end), document.createElement('wbr'));
      start = end;
    }
  }
  element.append(text.slice(start));
  return element;
}

/** @param {unknown} cause */
export function showError(cause) {
  if (cause instanceof DOMException && cause.name === 'AbortError') {
    return;
  }
  const box = byId('error');
  setText(box, cause instanceof Error ? cause.message : String(cause));
  box.hidden = false;
  box.focus();
}

export function clearError() {
  byId('error').hidden = true;
}

/**
 * Listens for an event, and shows whatever goes wrong in handling it.
 * @param {EventTarget} target
 * @param {string} type
 * @param {(event: Event) => unknown} handle
 */
export function on(target, type, handle) {
  target.addEventListener(type, async (event) => {
    try {
      await handle(event);
    } catch (cause) {
      showError(cause);
    }
  });
}

/**
 * Text as a search compares it: "zurich" finds Zürich.
 * @param {string} text
 */
export function folded(text) {
  return text.normalize('NFD').replace(/[\u0300-\u036f]/g, '').toLowerCase();
}

/**
 * @param {number} count
 * @param {string} one
 * @param {string} many
 */
export function counted(count, one, many = `${one}s`) {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}
