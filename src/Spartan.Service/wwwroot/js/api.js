// A request is plain data, { route, query, files }, so that the one that is sent is the one that is copied as code.
// Its files, if it has any, go as a form. Each is { name, read }, under its field's name, and the sample also has its url.
import { apiKey, replaceKey } from './api-key.js';

/** A failure whose message is meant for the user. `errors` maps a field's path to its messages. */
export class ServiceError extends Error {
  constructor(message, errors = {}, status = 0) {
    super(message);
    this.errors = errors;
    this.status = status;
  }
}

export const withoutBlanks = fields => Object.fromEntries(Object.entries(fields).filter(([, value]) => (value ?? '') !== ''));

export const withFields = (request, fields) => ({ ...request, query: { ...request.query, ...fields } });

export const filesOf = ({ files = {} }) => Object.entries(withoutBlanks(files));

/** Relative to the page, which a proxy may serve under a prefix. */
export const routeUrl = route => `${new URL('v1/', document.baseURI)}${route}`;

export function urlOf({ route, query = {} }) {
  const search = String(new URLSearchParams(withoutBlanks(query))).replaceAll('%2C', ',');
  return routeUrl(route) + (search && `?${search}`);
}

/** Answers with the JSON, or for any other format with { blob, headers, warnings }. */
export async function send(request, signal) {
  const response = await respond(request, signal);
  const answer = await (request.query?.format ? readFile(response) : response.json()).catch(() => {
    throw new ServiceError('The answer broke off before its end.');
  });
  signal?.throwIfAborted();
  return answer;
}

/** One of the page's own files. */
export async function fetchOwn(name) {
  const response = await fetch(name).catch(unreachable);
  if (!response.ok) throw new ServiceError(`${name} did not come: status ${response.status}.`);
  return response;
}

function unreachable() {
  throw new ServiceError('The service cannot be reached.');
}

async function respond(request, signal) {
  const body = await formOf(request), key = apiKey(), headers = withoutBlanks({ 'X-API-Key': key });
  const response = await fetch(urlOf(request), { method: body ? 'POST' : 'GET', body, headers, signal }).catch(unreachable);
  if (response.ok) return response;
  // A proxy's error is not problem details.
  const problem = await response.json().catch(() => ({}));
  if (response.status === 401 && await replaceKey(key)) return respond(request, signal);
  throw new ServiceError(problem.detail ?? `The service answered with status ${response.status}.`, problem.errors, response.status);
}

async function formOf(request) {
  if (filesOf(request).length === 0) return undefined;
  const form = new FormData();
  for (const [field, file] of filesOf(request)) form.append(field, await file.read(), field);
  return form;
}

async function readFile(response) {
  const { headers } = response;
  return { blob: await response.blob(), headers, warnings: JSON.parse(headers.get('Spartan-Warnings') ?? '[]') };
}
