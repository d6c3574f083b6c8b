// Shows one job, from the queue to its result.

import { drawChart } from './chart.js';
import { watch } from './client.js';
import { curlCommand } from './curl.js';
import { byId, setText } from './dom.js';
import { offerMore } from './more.js';
import { obstructionText } from './obstruction.js';
import { showOrder } from './order.js';
import { recall } from './session.js';
import { showFirstView } from './views.js';
import { facts, meanStretch, proofClaim, range, verdict } from './words.js';

/** @typedef {import('./client.js').Job} Job */
/** @typedef {import('./client.js').Bounds} Bounds */

const TICK_MILLISECONDS = 250;
const SHORTEST_CHARTED_SECONDS = 0.2;

/**
 * @param {string} headline
 * @param {string} meaning
 */
function announce(headline, meaning) {
  byId('verdict').textContent = headline;
  setText(byId('meaning'), meaning);
  document.title = [headline, byId('job-name').textContent, 'lowdist'].filter(Boolean).join(' · ');
}

/** @param {Job} job */
function isUnfinished({ status }) {
  return status === 'queued' || status === 'running';
}

/** @param {Job} job */
function showInput(job) {
  setText(byId('job-name'), job.name || '');
  byId('earlier').hidden = !job.continues;
  byId('earlier-job').setAttribute('href', `#job=${job.continues}`);
  byId('mean').textContent = isUnfinished(job) ? '' : meanStretch(job);
  setText(byId('facts'), facts(job));
  byId('warnings').replaceChildren(...job.warnings.map(({ detail }) =>
    setText(document.createElement('li'), detail)));
  byId('curl').textContent = curlCommand(job, JSON.parse(recall(`origins.${job.id}`) || '{}'));
  byId('stop').hidden = !isUnfinished(job);
  offerMore(job);
}

/**
 * @param {Job} job
 * @param {AbortSignal} signal
 * @returns {Promise<Job>} the job when it has ended
 */
async function follow(job, signal) {
  /** @type {Bounds[]} */
  let history = [];
  // When solving began, by this page's clock.
  let began = Infinity;
  /** @param {number} now */
  const draw = (now = (performance.now() - began) / 1000) => {
    const worthDrawing = history.length > 0 && now > SHORTEST_CHARTED_SECONDS;
    byId('progress').hidden = !worthDrawing;
    if (worthDrawing) {
      drawChart(history, now);
    }
  };
  /** @param {Bounds} bounds */
  const record = (bounds) => {
    // A job that runs again after a restart counts its time anew.
    history = [...history.filter((earlier) => earlier.seconds < bounds.seconds), bounds];
    const implied = performance.now() - bounds.seconds * 1000;
    began = history.length > 1 ? Math.min(began, implied) : implied;
  };
  /**
   * @param {Job['status']} status
   * @param {Bounds | null} bounds
   */
  const update = (status, bounds) => {
    announce(status === 'queued' ? 'Waiting for a worker…' : 'Searching…',
      bounds ? range(bounds) : '');
    if (bounds && bounds.seconds > 0) {
      record(bounds);
      draw();
    }
  };
  update(job.status, job.result);
  const ticker = setInterval(() => draw(), TICK_MILLISECONDS);
  try {
    const ended = await watch(job.id, signal, (progress) => update(progress.status, progress),
      () => announce('Reconnecting…', 'The connection was lost. The job is safe on the server.'));
    if (ended.result && history.length > 0) {
      record(ended.result);
      draw(ended.result.seconds);
    }
    return ended;
  } finally {
    clearInterval(ticker);
  }
}

/**
 * @param {Job} first the job as it was last seen
 * @param {AbortSignal} signal ends the showing, not the job
 */
export async function showJob(first, signal) {
  byId('progress').hidden = true;
  byId('outcome').hidden = true;
  byId('copied').textContent = '';
  showInput(first);
  byId('job').hidden = false;
  const following = isUnfinished(first) ? follow(first, signal) : announce(...verdict(first));
  byId('verdict').focus();
  const job = await following || first;
  if (document.activeElement === byId('stop')) {
    byId('verdict').focus();
  }
  showInput(job);
  announce(...verdict(job));
  if (job.result) {
    setText(byId('obstruction'), await obstructionText(job.id, job.result, signal));
    byId('download-newick').hidden = !job.result.tree;
    byId('download-proof').hidden = byId('proof').hidden = !job.result.proof;
    byId('proof-claim').textContent = proofClaim(job.result);
    showOrder(job);
    await showFirstView(job, signal);
  }
}
