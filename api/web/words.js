// A job in plain words.

import { counted } from './dom.js';

/** @type {Record<string, string>} */
const STOPS = {
  time_limit: 'The time ran out; with more, the bounds may close further.',
  work_limit: 'The work limit was reached; with more, the bounds may close further.',
  memory_limit: 'The search ran out of memory.',
  max_distortion: 'It is within the distortion that you asked for.',
  cancel: 'The search was stopped early.',
};

/** @type {Record<string, string>} */
const RIVALS = { tree: 'no tree', dendrogram: 'no dendrogram' };

/**
 * Four digits or more, and enough to tell a number from 1.
 * @param {number} value
 */
function decimalsOf(value) {
  return value > 1 ? Math.max(3, Math.min(12, 1 - Math.floor(Math.log10(value - 1)))) : 3;
}

/** @param {number} value */
export function figure(value) {
  return value.toLocaleString('en', { maximumFractionDigits: decimalsOf(value) });
}

/**
 * A lower bound that is rounded up would claim too much.
 * @param {number} value
 */
function figureAtMost(value) {
  const decimals = decimalsOf(value);
  const nearest = Number(value.toFixed(decimals));
  return figure(nearest > value ? nearest - 10 ** -decimals : nearest);
}

/** @param {import('./client.js').Bounds} bounds */
export function range({ distortion, lower_bound: lower }) {
  const floor = lower === null ? '' : `No embedding is better than ${figureAtMost(lower)}.`;
  return distortion === null ? floor : `The best distortion is ${figure(distortion)}. ${floor}`;
}

/**
 * @param {import('./client.js').Job} job one that has ended
 * @returns {[string, string]} a headline, and what it means
 */
export function verdict({ result, error, options, topology }) {
  if (error) {
    return ['The job failed', error.detail];
  }
  if (!result) {
    return ['Stopped', 'The job was stopped before it had a result.'];
  }
  const stop = STOPS[result.stopped_by || ''] || '';
  if (result.outcome === 'infeasible') {
    return result.lower_bound === null
      ? ['No embedding exists', result.obstruction ? result.obstruction.reason : '']
      : [`Distortion ${options.max_distortion} is impossible`, `That is proved. ${range(result)}`];
  }
  if (result.distortion === null || result.outcome === 'unknown') {
    return ['No answer yet', `${range(result)} ${stop}`];
  }
  const distortion = figure(result.distortion);
  if (result.outcome !== 'optimal') {
    return [`Distortion ${distortion}`, `${range({ ...result, distortion: null })} ${stop}`];
  }
  const rival = topology ? `no ${options.host} of this shape` : RIVALS[options.host] || 'nothing';
  const margin = result.lower_bound === result.distortion ? '' : ' by more than 0.001%';
  return [`Distortion ${distortion}, proved optimal`, result.distortion === 1
    ? 'Every distance is kept exactly.'
    : `No distance shrinks, none grows more than ${distortion} times, and ${rival} does better`
      + `${margin}.`];
}

/** @param {import('./client.js').Job} job */
export function meanStretch({ result }) {
  const mean = result?.mean_stretch;
  return mean && result.distortion !== 1 ? `The mean stretch of an edge is ${figure(mean)}.` : '';
}

/** @param {import('./client.js').Result} result */
export function proofClaim({ proof }) {
  if (!proof) {
    return '';
  }
  const bound = figureAtMost(proof.lower_bound);
  return `The proof, of ${counted(proof.bytes, 'byte')}, shows that no embedding beats ${bound}.`;
}

/** @param {import('./client.js').Job} job */
export function facts({ graph, host, topology, result, status }) {
  const parts = graph.components > 1 ? ` in ${counted(graph.components, 'component')}` : '';
  const lengths = graph.weights_from ? `, with lengths from “${graph.weights_from}”` : '';
  return [
    `Read as ${graph.format}: ${counted(graph.vertices, 'vertex', 'vertices')} and`,
    `${counted(graph.edges, 'edge')}${parts}${lengths}.`,
    host ? `The host, read as ${host.format}, has ${counted(host.vertices, 'node')}.` : '',
    topology ? `The topology has ${counted(topology.vertices, 'node')}.` : '',
    result && status !== 'running' ? `It took ${Number(result.seconds.toPrecision(2))} s.` : '',
  ].filter(Boolean).join(' ');
}
