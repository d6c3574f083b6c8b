// The form for a new job.

import { call } from './client.js';
import { byId, on, typed } from './dom.js';
import { Source, acceptFiles } from './source.js';

/** @typedef {import('./source.js').Origin} Origin */
/** @typedef {{graph?: Origin, host?: Origin, topology?: Origin}} Origins */

/** @type {{title: string, graph: string, kind: string, host?: string, scale?: string}[]} */
const EXAMPLES = [
  { title: 'The best tree for eight strains', graph: 'strains.csv', kind: 'tree' },
  { title: 'The strains as a dendrogram', graph: 'strains.csv', kind: 'dendrogram' },
  { title: 'Tram stops on a line', graph: 'tram.csv', kind: 'line' },
  { title: '70 sensors on a line', graph: 'sensors.txt', kind: 'line' },
  { title: 'Colours on a cycle', graph: 'colours.csv', kind: 'cycle' },
  { title: 'Strains in a tree', graph: 'strains.csv', kind: 'graph', host: 'strains.nwk',
    scale: 'free' },
  { title: 'A pipeline on a grid', graph: 'pipeline.dot', kind: 'graph', host: 'grid.txt' },
];

const form = typed('request', HTMLFormElement);
const graph = new Source('graph');
const host = new Source('host');
const topology = new Source('topology');

/** @param {string} selector */
function input(selector) {
  return /** @type {HTMLInputElement} */ (form.querySelector(`input${selector}`));
}

/** @returns {Source | undefined} the one that goes with the chosen kind of host */
function hostSource() {
  /** @type {Record<string, Source>} */
  const sources = { graph: host, tree: topology, dendrogram: topology };
  return sources[input('[name="host"]:checked').value];
}

function showHostFields() {
  for (const source of [host, topology]) {
    const fields = typed(source.role, HTMLFieldSetElement);
    fields.hidden = source !== hostSource();
    fields.disabled = fields.hidden;
  }
}

/** @param {string | undefined} name */
async function exampleText(name) {
  return name ? (await call(`web/examples/${name}`)).text() : '';
}

async function loadExample() {
  const picker = typed('example', HTMLSelectElement);
  const chosen = picker.value;
  const example = EXAMPLES.find((candidate) => candidate.title === chosen);
  if (!example) {
    return;
  }
  const texts = await Promise.all([example.graph, example.host].map(exampleText));
  if (picker.value === chosen) {
    form.reset();
    picker.value = chosen;
    graph.setText(texts[0]);
    host.setText(texts[1]);
    topology.setText('');
    input(`[name="host"][value="${example.kind}"]`).checked = true;
    input('[name="host_scale"]').value = example.scale || '';
    showHostFields();
  }
}

/** @returns {{body: FormData, origins: Origins}} */
export function readForm() {
  const body = new FormData();
  new FormData(form).forEach((value, name) => {
    if (typeof value === 'string' && value.trim() !== '') {
      body.set(name, value.trim());
    }
  });
  graph.addTo(body);
  const source = hostSource();
  if (source === host || (source && !source.isEmpty())) {
    source.addTo(body);
  }
  const origins = { graph: graph.origin(), host: host.origin(), topology: topology.origin() };
  return { body, origins };
}

/** Fills the menus of formats from the server's own specification. */
async function listFormats() {
  const specification = await (await call('openapi.json')).json();
  /** @type {string[]} */
  const formats = specification.components.schemas.Format.enum.slice(1); // the first is auto
  for (const select of form.querySelectorAll('select[name$="format"]')) {
    select.append(...formats.map((format) => new Option(format)));
  }
}

export function setUpForm() {
  // Without the list a menu still has "detect", and any other call reports a server that is down.
  listFormats().catch(() => {});
  byId('example').append(...EXAMPLES.map((example) => new Option(example.title)));
  on(byId('example'), 'change', loadExample);
  on(form, 'change', showHostFields);
  on(window, 'pageshow', showHostFields);
  acceptFiles(graph, [host, topology]);
}
