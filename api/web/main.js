// Wires the page together. The address's fragment, #job=ID, says which job is shown.

import { call, jobPath } from './client.js';
import { byId, clearError, on, showError } from './dom.js';
import { readForm, setUpForm } from './form.js';
import { showJob } from './job.js';
import { keepGoing } from './more.js';
import { setUpOrder } from './order.js';
import { setUpPicture } from './picture.js';
import { remember } from './session.js';
import { picturePath, setUpViews } from './views.js';

const DOWNLOAD_MILLISECONDS = 60000;

let showing = new AbortController();

function currentId() {
  return new URLSearchParams(location.hash.slice(1)).get('job') || '';
}

/** @param {import('./client.js').Job} [known] the job, if it has just been submitted */
async function showAddress(known) {
  showing.abort();
  showing = new AbortController();
  const { signal } = showing;
  const id = currentId();
  clearError();
  document.title = 'lowdist';
  byId('job').hidden = true;
  byId('welcome').hidden = id !== '';
  if (id) {
    await showJob(known || await (await call(jobPath(id), { signal })).json(), signal);
  }
}

/**
 * Makes a job and shows it. A second press meanwhile makes no second job.
 * @param {HTMLElement} button
 * @param {() => Promise<import('./client.js').Job>} makeJob
 */
async function start(button, makeJob) {
  const label = button.textContent;
  if (button.hasAttribute('aria-disabled')) {
    return;
  }
  clearError();
  // Not `disabled`, which would drop the keyboard's focus.
  button.setAttribute('aria-disabled', 'true');
  button.textContent = 'Sending…';
  try {
    const job = await makeJob();
    history.pushState(null, '', `#job=${job.id}`);
    showAddress(job).catch(showError);
  } finally {
    button.removeAttribute('aria-disabled');
    button.textContent = label;
  }
}

async function submit() {
  const { body, origins } = readForm();
  const job = await (await call('v1/jobs', { method: 'POST', body })).json();
  remember(`origins.${job.id}`, JSON.stringify(origins));
  return job;
}

/**
 * A plain link would do, but it cannot send a key.
 * @param {Element} button
 */
async function download(button) {
  const format = button.getAttribute('data-download') || '';
  const id = currentId();
  /** @type {Record<string, string>} */
  const paths = { svg: picturePath(id), proof: jobPath(id, '/proof') };
  const response = await call(paths[format] || jobPath(id, `/result?format=${format}`));
  const href = URL.createObjectURL(await response.blob());
  const name = `lowdist-${id}.${button.getAttribute('data-extension') || format}`;
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MILLISECONDS);
}

/** @param {string} text */
async function copy(text) {
  try {
    await navigator.clipboard.writeText(text);
  } catch {
    // Pages served by plain HTTP from another machine have no navigator.clipboard.
    document.addEventListener('copy', (event) => {
      event.preventDefault();
      /** @type {DataTransfer} */ (event.clipboardData).setData('text/plain', text);
    }, { once: true });
    if (!document.execCommand('copy')) {
      throw new Error('The browser refused to copy. Select the text and copy it by hand.');
    }
  }
  byId('copied').textContent = 'Copied.';
}

setUpForm();
setUpOrder();
setUpPicture();
setUpViews();
on(byId('request'), 'submit', (event) => {
  event.preventDefault();
  return start(byId('solve'), submit);
});
on(byId('keep-going'), 'click', () => start(byId('keep-going'), keepGoing));
on(byId('stop'), 'click', () => call(jobPath(currentId(), '/cancel'), { method: 'POST' }));
on(byId('copy-curl'), 'click', () => copy(byId('curl').textContent || ''));
on(byId('copy-address'), 'click', () => copy(location.href));
for (const button of document.querySelectorAll('[data-download]')) {
  on(button, 'click', () => download(button));
}
on(window, 'hashchange', () => showAddress());
showAddress().catch(showError);
