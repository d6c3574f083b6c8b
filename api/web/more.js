// "Keep going": a new job that starts from the bounds of one that ended unproved.

import { call, jobPath } from './client.js';
import { byId, typed } from './dom.js';

/** @typedef {import('./client.js').Job} Job */

/** More time does not help after any other stop. */
const UNFINISHED = ['time_limit', 'work_limit', 'cancel'];

const duration = typed('more-time', HTMLSelectElement);
/** @type {Job | undefined} */
let offered;

/** @param {Job} job */
function mayGoOn({ status, result }) {
  if (!result) {
    return status === 'cancelled';
  }
  return status !== 'failed' && UNFINISHED.includes(result.stopped_by || '')
    && ['feasible', 'unknown'].includes(result.outcome);
}

/**
 * Shows the button if it may help, with clearly more time than the job has had.
 * @param {Job} job
 */
export function offerMore(job) {
  offered = job;
  byId('going-on').hidden = !mayGoOn(job);
  const choices = [...duration.options].map((option) => Number(option.value));
  const enough = choices.find((seconds) => seconds > 2 * (job.result?.seconds || 0));
  duration.value = String(enough || Math.max(...choices));
}

/** @returns {Promise<Job>} the new job */
export async function keepGoing() {
  const { id, name, options } = /** @type {Job} */ (offered);
  const body = new FormData();
  body.set('time_limit', duration.value);
  for (const [option, value] of Object.entries({ name, proof: options.proof })) {
    if (value) {
      body.set(option, value);
    }
  }
  return (await call(jobPath(id, '/continue'), { method: 'POST', body })).json();
}
