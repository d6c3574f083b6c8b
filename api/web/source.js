// Where a graph, a host or a topology comes from: pasted text, or a file that is sent as it is.

import { byId, counted, on, setText, typed } from './dom.js';

/** @typedef {{file: string} | {text: string}} Origin what the curl command needs of a source */

const LONGEST_QUOTED_TEXT = 4000;

export class Source {
  /** @param {'graph' | 'host' | 'topology'} role */
  constructor(role) {
    this.role = role;
    /** @type {File | null} */
    this.file = null;
    this.area = byId(role);
    this.text = typed(`${role}-text`, HTMLTextAreaElement);
    const picker = typed(`${role}-file`, HTMLInputElement);
    on(byId(`${role}-choose`), 'click', () => picker.click());
    on(picker, 'change', () => {
      this.setFile(picker.files && picker.files[0] || this.file);
      picker.value = '';
    });
    on(byId(`${role}-remove`), 'click', () => {
      this.setFile(null);
      this.text.focus();
    });
    on(this.text, 'input', () => this.setFile(null));
  }

  /** @param {File | null} file */
  setFile(file) {
    this.file = file;
    byId(`${this.role}-chosen`).hidden = !file;
    if (file) {
      this.text.value = '';
      setText(byId(`${this.role}-name`), `${file.name} (${counted(file.size, 'byte')})`);
    }
  }

  /** @param {string} text */
  setText(text) {
    this.setFile(null);
    this.text.value = text;
  }

  isEmpty() {
    return !this.file && this.text.value.trim() === '';
  }

  /** @param {FormData} form */
  addTo(form) {
    if (this.isEmpty()) {
      throw new Error(`There is no ${this.role} yet. Paste one, choose a file or pick an example.`);
    }
    form.set(this.role, this.file || new Blob([this.text.value]), this.role);
  }

  /** @returns {Origin} */
  origin() {
    if (this.file || this.text.value.length > LONGEST_QUOTED_TEXT) {
      return { file: this.file ? this.file.name : `${this.role}.txt` };
    }
    return { text: this.text.value };
  }
}

/**
 * Takes a dropped or pasted file: on another source's area as that, anywhere else as the graph.
 * @param {Source} graph
 * @param {Source[]} others
 */
export function acceptFiles(graph, others) {
  /** @param {Event} event */
  const sourceOf = ({ target }) =>
    others.find(({ area }) => target instanceof Node && area.contains(target)) || graph;
  /** @param {Source | null} target */
  const highlight = (target) => {
    for (const source of [graph, ...others]) {
      source.area.classList.toggle('target', source === target);
    }
  };
  /**
   * @param {Event} event
   * @param {DataTransfer | null} transfer
   */
  const take = (event, transfer) => {
    highlight(null);
    if (transfer && transfer.files.length > 0) {
      event.preventDefault();
      sourceOf(event).setFile(transfer.files[0]);
    }
  };
  document.addEventListener('dragover', (event) => {
    if (event.dataTransfer && event.dataTransfer.types.includes('Files')) {
      event.preventDefault();
      highlight(sourceOf(event));
    }
  });
  document.addEventListener('dragleave', () => highlight(null));
  document.addEventListener('drop', (event) => take(event, event.dataTransfer));
  document.addEventListener('paste', (event) => {
    // A spreadsheet copies cells both as text and as an image, and the text is what is meant.
    if (event.clipboardData && !event.clipboardData.types.includes('text/plain')) {
      take(event, event.clipboardData);
    }
  });
}
