// Lists the embedding, a page at a time, and searches it: for the names that a picture leaves out.

import { byId, counted, folded, on, setText, typed } from './dom.js';

/** @typedef {import('./client.js').Entry} Entry */

const PAGE_SIZE = 200;

const finder = typed('order-find', HTMLInputElement);
const list = byId('order-list');
/** @type {Entry[]} */
let entries = [];
/** @type {string[] | undefined} by rank; made at the first search */
let keys;
/** @type {number[]} */
let matches = [];
// The nodes of a found tree are mere numbers.
let showsNodes = false;

/** @param {number} rank */
function item(rank) {
  const { vertex, label, position, node, node_label: nodeLabel } = entries[rank];
  const place = showsNodes ? nodeLabel || node : position;
  const details = [label && label !== vertex ? `(${vertex})` : '',
    place === undefined ? '' : `at ${place}`].filter(Boolean).join(' ');
  const words = document.createElement('span');
  // A name that runs from right to left would otherwise draw its neighbours along.
  words.append(setText(document.createElement('bdi'), label || vertex), ' ',
    Object.assign(document.createElement('span'), { className: 'hint', textContent: details }));
  const row = Object.assign(document.createElement('li'), { value: rank + 1 });
  row.append(words);
  return row;
}

function showMore() {
  const listed = list.childElementCount;
  list.append(...matches.slice(listed, listed + PAGE_SIZE).map(item));
  const isAll = list.childElementCount === matches.length;
  const total = finder.value.trim() === ''
    ? counted(matches.length, 'vertex', 'vertices') : counted(matches.length, 'match', 'matches');
  byId('order-count').textContent =
    isAll ? `${total}.` : `The first ${list.childElementCount.toLocaleString('en')} of ${total}.`;
  byId('order-more').hidden = isAll;
}

/** @param {string} wanted */
function ranksWith(wanted) {
  const known = keys ?? entries.map(({ vertex, label }) => folded(`\n${vertex}\n${label ?? ''}\n`));
  keys = known;
  const ranks = [...known.keys()].filter((rank) => known[rank].includes(wanted));
  // Whole names go first, or "1" would be lost among thousands.
  const isWhole = (/** @type {number} */ rank) => known[rank].includes(`\n${wanted}\n`);
  return [...ranks.filter(isWhole), ...ranks.filter((rank) => !isWhole(rank))];
}

function search() {
  const wanted = folded(finder.value.trim());
  matches = wanted ? ranksWith(wanted) : [...entries.keys()];
  list.replaceChildren();
  showMore();
}

/** @param {import('./client.js').Job} job */
export function showOrder({ result, host }) {
  entries = result?.embedding ?? [];
  keys = undefined;
  showsNodes = Boolean(host);
  finder.value = '';
  Object.assign(byId('order'), { hidden: entries.length === 0, open: false });
  byId('order-title').textContent = host ? 'Each vertex and its node' : 'The order, as a list';
  list.style.setProperty('--rank-width', `${String(entries.length).length}ch`);
  search();
}

export function setUpOrder() {
  on(finder, 'input', search);
  on(byId('order-more'), 'click', showMore);
}
