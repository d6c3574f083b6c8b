// The curl command that submits the same job.

import { jobPath } from './client.js';
import { currentKey } from './key.js';

const DEFAULT_SECONDS = 10;
const SPARE_SECONDS = 20;
/** A job that goes on from another has all its other options from that. */
const CONTINUING = ['time_limit', 'work_limit', 'seed', 'proof', 'name'];

/** @param {string} word */
function shellQuoted(word) {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replace(/'/g, "'\\''")}'`;
}

/**
 * @param {string} role
 * @param {import('./source.js').Origin} origin
 */
function sourceArgument(role, origin = { file: `${role.toUpperCase()}_FILE` }) {
  if ('text' in origin) {
    return `--form-string ${shellQuoted(`${role}=${origin.text}`)}`;
  }
  // To curl, a comma or a semicolon ends a file's name unless that is in double quotes.
  const { file } = origin;
  const name = /[,;"\\ ]/.test(file) ? `"${file.replace(/["\\]/g, '\\$&')}"` : file;
  return `-F ${shellQuoted(`${role}=@${name}`)}`;
}

/**
 * The key itself stays out of it, since commands get pasted to others.
 * @param {import('./client.js').Job} job
 * @param {import('./form.js').Origins} origins empty if another tab submitted the job
 */
export function curlCommand(job, origins) {
  const wait = Math.ceil(Number(job.options.time_limit) || DEFAULT_SECONDS) + SPARE_SECONDS;
  const route = job.continues ? jobPath(job.continues, '/continue') : 'v1/jobs';
  const address = new URL(`${route}?wait=${wait}`, document.baseURI).href;
  const options = Object.entries({ ...job.options, ...job.name ? { name: job.name } : {} })
    .filter(([option]) => !job.continues || CONTINUING.includes(option));
  const sources = [
    sourceArgument('graph', origins.graph),
    ...job.host ? [sourceArgument('host', origins.host)] : [],
    ...job.topology ? [sourceArgument('topology', origins.topology)] : [],
  ];
  return [
    `curl ${job.continues ? '-X POST ' : ''}${shellQuoted(address)}`,
    ...currentKey() ? ['-H "Authorization: Bearer $LOWDIST_API_KEY"'] : [],
    ...options.map((pair) => `--form-string ${shellQuoted(pair.join('='))}`),
    ...job.continues ? [] : sources,
  ].join(' \\\n  ');
}
