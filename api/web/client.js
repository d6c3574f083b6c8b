// Calls to the server. Addresses are relative, so the page also works under a proxy's prefix.

import { askForKey, currentKey } from './key.js';

/**
 * @typedef {object} Bounds
 * @property {'optimal' | 'feasible' | 'infeasible' | 'unknown'} outcome
 * @property {number | null} distortion
 * @property {number | null} lower_bound
 * @property {string | null} stopped_by
 * @property {number} seconds
 *
 * @typedef {{vertex: string, label?: string, position?: number, node?: string,
 *   node_label?: string}} Entry
 * @typedef {{vertices: string[], reason: string,
 *   core?: {vertices: string[], lower_bound: number} | null}} Obstruction
 * @typedef {Bounds & {obstruction: Obstruction | null, embedding: Entry[] | null,
 *   mean_stretch?: number | null, tree?: object | null,
 *   proof?: {lower_bound: number, bytes: number} | null}} Result
 * @typedef {{format: string, vertices: number, edges: number, components: number,
 *   weighted: boolean, weights_from: string | null}} GraphSummary
 *
 * @typedef {object} Job
 * @property {string} id
 * @property {'queued' | 'running' | 'succeeded' | 'cancelled' | 'failed'} status
 * @property {string | null} name
 * @property {string | null} continues
 * @property {GraphSummary} graph
 * @property {GraphSummary} [host]
 * @property {GraphSummary} [topology]
 * @property {Record<string, string>} options
 * @property {{code: string, detail: string}[]} warnings
 * @property {Result | null} result
 * @property {{detail: string}} [error]
 *
 * @typedef {Bounds & {status: Job['status']}} Progress
 */

const UNAUTHORIZED = 401;
const RETRY_MILLISECONDS = 1000;

/** The server answered, and will answer the same again. */
class Refusal extends Error {}

/** @param {Response} response */
async function errorOf(response) {
  const problem = await response.json().catch(() => ({}));
  const place = problem.line && !/^line /i.test(problem.detail) ? `Line ${problem.line}: ` : '';
  const words = problem.detail
    ? place + problem.detail
    : `The server answered ${response.status} ${response.statusText}.`;
  return response.status < 500 ? new Refusal(words) : new Error(words);
}

/**
 * @param {string} path
 * @param {RequestInit} request
 * @returns {Promise<Response>} a successful one
 */
export async function call(path, request = {}) {
  const key = currentKey();
  const headers = new Headers(key ? { Authorization: `Bearer ${key}` } : {});
  const response = await fetch(path, { ...request, headers }).catch((cause) => {
    throw cause instanceof TypeError
      ? new Error('The server cannot be reached, or broke off. Check that it runs, and try again.')
      : cause;
  });
  if (response.status === UNAUTHORIZED && await askForKey()) {
    return call(path, request);
  }
  if (!response.ok) {
    throw await errorOf(response);
  }
  return response;
}

/**
 * @param {string} id
 * @param {string} rest
 */
export function jobPath(id, rest = '') {
  return `v1/jobs/${encodeURIComponent(id)}${rest}`;
}

/**
 * Reads server-sent events. EventSource would do, but it cannot send a key.
 * @param {Response} response
 * @returns {AsyncGenerator<{name: string, data: string}>}
 */
async function* eventsOf(response) {
  const reader = /** @type {ReadableStream} */ (response.body)
    .pipeThrough(new TextDecoderStream()).getReader();
  let event = { name: '', data: '' };
  let unfinished = '';
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    const lines = chunk.value.split('\n');
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() || '';
    for (const line of lines) {
      if (line.startsWith('event:')) {
        event.name = line.slice('event:'.length).trim();
      } else if (line.startsWith('data:')) {
        event.data += line.slice('data:'.length);
      } else if (line.trim() === '') {
        yield event;
        event = { name: '', data: '' };
      }
    }
  }
}

/**
 * Follows a job to its end, through lost connections and restarts of the server.
 * @param {string} id
 * @param {AbortSignal} signal
 * @param {(progress: Progress) => void} onProgress
 * @param {() => void} onLost
 * @returns {Promise<Job>}
 */
export async function watch(id, signal, onProgress, onLost) {
  for (;;) {
    try {
      for await (const { name, data } of eventsOf(await call(jobPath(id, '/events'), { signal }))) {
        if (name === 'done') {
          return JSON.parse(data);
        }
        if (name === 'progress') {
          onProgress(JSON.parse(data));
        }
      }
    } catch (cause) {
      if (signal.aborted || cause instanceof Refusal) {
        throw cause;
      }
    }
    onLost();
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
  }
}
