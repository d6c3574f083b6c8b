// Explores the server's SVG: zoom, search, and the edges of chosen vertices.

import { byId, counted, folded, on, setText, typed } from './dom.js';

const ZOOM_STEP = 1.4;
const ZOOM_RANGE = { least: 0.01, most: 8 };
const LEGIBLE_ZOOM = 0.7;
const READABLE_ZOOM = 0.55;
const PADDING = 8;
const LISTED_EDGES = 3;

const frame = byId('picture');
const finder = typed('find', HTMLInputElement);
let zoom = 1;

/** @param {string} selector */
function marks(selector) {
  return [...frame.querySelectorAll(selector)];
}

/** @param {Element} mark */
function titleOf(mark) {
  const title = mark.querySelector('title');
  return title && title.textContent || '';
}

/** @param {Element} vertex its title is "NAME at PLACE" */
function nameOf(vertex) {
  return folded(titleOf(vertex).replace(/^(.*) at .*$/, '$1'));
}

/** @param {number} wanted */
function setZoom(wanted) {
  const svg = frame.querySelector('svg');
  if (!svg) {
    return;
  }
  const next = Math.min(Math.max(wanted, ZOOM_RANGE.least), ZOOM_RANGE.most);
  const middleX = (frame.scrollLeft + frame.clientWidth / 2) * next / zoom;
  const middleY = (frame.scrollTop + frame.clientHeight / 2) * next / zoom;
  zoom = next;
  svg.setAttribute('width', String(Math.floor(svg.viewBox.baseVal.width * zoom)));
  svg.setAttribute('height', String(Math.floor(svg.viewBox.baseVal.height * zoom)));
  frame.scrollTo(middleX - frame.clientWidth / 2, middleY - frame.clientHeight / 2);
}

function fit() {
  const svg = frame.querySelector('svg');
  // The second pass is for the scroll bar that the first may have added or taken away.
  for (let pass = 0; svg && pass < 2; pass++) {
    setZoom(Math.min(frame.clientWidth / svg.viewBox.baseVal.width, ZOOM_STEP));
  }
}

/**
 * Fades all but some vertices and their edges: those that touch one, or those between several.
 * @param {Element[]} vertices none shows everything again
 * @returns {Element[]} the edges, most stretched first
 */
function narrowTo(vertices) {
  const chosen = new Set(vertices.map((vertex) => vertex.getAttribute('data-vertex')));
  /** @param {Element} edge */
  const ends = (edge) => [edge.getAttribute('data-u'), edge.getAttribute('data-v')];
  const needed = chosen.size > 1 ? 2 : 1;
  const edges = marks('.edge').filter((edge) =>
    ends(edge).filter((end) => chosen.has(end)).length === needed);
  const shown = new Set([...chosen, ...edges.flatMap(ends)]);
  marks('.chosen-mark').forEach((mark) => mark.classList.remove('chosen-mark'));
  const names = marks('.vertex, .column').filter((mark) =>
    shown.has(mark.getAttribute('data-vertex') || mark.getAttribute('data-column')));
  [...edges, ...names].forEach((mark) => mark.classList.add('chosen-mark'));
  frame.classList.toggle('narrowed', vertices.length > 0);
  return edges.reverse();
}

/**
 * @param {Element[]} vertices
 * @param {string} heading
 */
function choose(vertices, heading) {
  const edges = narrowTo(vertices).slice(0, LISTED_EDGES).map(titleOf);
  setText(byId('readout'), heading && `${[heading, ...edges].join('. ')}.`);
}

/**
 * @param {Element[]} vertices
 * @param {string} heading
 */
function reveal(vertices, heading) {
  choose(vertices, heading);
  if (vertices.length > 0) {
    setZoom(Math.max(zoom, LEGIBLE_ZOOM));
    const mark = (vertices[0].querySelector('text') || vertices[0]).getBoundingClientRect();
    const view = frame.getBoundingClientRect();
    frame.scrollBy(mark.x + mark.width / 2 - view.x - view.width / 2,
      mark.y + mark.height / 2 - view.y - view.height / 2);
  }
}

function find() {
  const wanted = folded(finder.value.trim());
  const vertices = wanted ? marks('.vertex') : [];
  const found = vertices.find((vertex) => nameOf(vertex) === wanted)
    || vertices.find((vertex) => nameOf(vertex).includes(wanted));
  reveal(found ? [found] : [],
    found ? titleOf(found) : wanted && 'No vertex in the picture has that name');
}

/**
 * Makes an SVG that is on the page show just what it holds.
 * @param {SVGSVGElement} svg
 */
function crop(svg) {
  const { x, y, width, height } = svg.getBBox();
  const size = [Math.ceil(width) + 2 * PADDING, Math.ceil(height) + 2 * PADDING];
  svg.setAttribute('viewBox', [x - PADDING, y - PADDING, ...size].join(' '));
  svg.setAttribute('width', String(size[0]));
  svg.setAttribute('height', String(size[1]));
}

/**
 * Sets the drawing, each key of the legend and the notes on their own. The words then wrap at the
 * screen's edge, and keep their size at any zoom.
 * @param {Element} whole
 */
function takeApart(whole) {
  /** @param {Element} part */
  const framed = (part) => {
    const svg = /** @type {SVGSVGElement} */ (whole.cloneNode());
    svg.append(part);
    return svg;
  };
  const keys = [...whole.querySelectorAll('.key')].map(framed);
  const drawings = [...whole.querySelectorAll('.drawing')].map(framed);
  keys.forEach((key) => key.setAttribute('aria-label', key.lastChild?.textContent || ''));
  drawings.forEach((drawing) => drawing.setAttribute('aria-label', titleOf(whole)));
  byId('legend').replaceChildren(...keys);
  frame.replaceChildren(...drawings);
  byId('caption').textContent =
    [...whole.querySelectorAll('.notes text')].map((line) => line.textContent).join(' ');
  [...keys, ...drawings].forEach(crop);
}

/**
 * @param {string} markup an SVG from the server
 * @returns {number} how many vertices' names can be read without zooming in
 */
export function showPicture(markup) {
  takeApart(new DOMParser().parseFromString(markup, 'image/svg+xml').documentElement);
  const controls = { find: '.vertex', 'show-worst': '.worst', 'show-obstruction': '.obstruction' };
  Object.entries(controls).forEach(([id, needed]) => {
    byId(id).hidden = marks(needed).length === 0;
  });
  finder.value = '';
  const hints = [['.cells title', 'Click a cell to see its distance'],
    ['path.edge', 'Click a vertex to see its edges']];
  choose([], hints.find(([needed]) => frame.querySelector(needed))?.[1]
    ?? 'Zoom in for the details');
  fit();
  frame.scrollTo(0, 0);
  return zoom >= READABLE_ZOOM ? marks('.vertex').length : 0;
}

export function setUpPicture() {
  on(byId('zoom-in'), 'click', () => setZoom(zoom * ZOOM_STEP));
  on(byId('zoom-out'), 'click', () => setZoom(zoom / ZOOM_STEP));
  on(byId('zoom-fit'), 'click', () => {
    choose([], '');
    fit();
  });
  on(finder, 'input', find);
  on(byId('show-worst'), 'click', () => reveal(marks('.vertex.worst'), 'The worst pair'));
  on(byId('show-obstruction'), 'click', () => {
    const vertices = marks('.obstruction');
    reveal(vertices, `The ${counted(vertices.length, 'ringed vertex', 'ringed vertices')}`);
  });
  on(frame, 'click', ({ target }) => {
    const mark = target instanceof Element && target.closest('.vertex, .cells rect');
    choose(mark && mark.matches('.vertex') ? [mark] : [], mark ? titleOf(mark) : '');
  });
  byId('explorer').addEventListener('keydown', ({ key }) => key === 'Escape' && choose([], ''));
}
