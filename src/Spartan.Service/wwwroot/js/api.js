// A request is plain data, { route, query, table }, so that the one that is sent is the one that is copied as code.
import { apiKey, replaceKey } from './api-key.js';

/** A failure whose message is meant for the user. `errors` maps a field's path to its messages. */
export class ServiceError extends Error {
  constructor(message, errors = {}) {
    super(message);
    this.errors = errors;
  }
}

export const withoutBlanks = fields => Object.fromEntries(Object.entries(fields).filter(([, value]) => (value ?? '') !== ''));

/** Relative to the page, which a proxy may serve under a prefix. */
export const routeUrl = route => `${new URL('v1/', document.baseURI)}${route}`;

export function urlOf({ route, query = {} }) {
  const search = String(new URLSearchParams(withoutBlanks(query))).replaceAll('%2C', ',');
  return routeUrl(route) + (search && `?${search}`);
}

/** Answers with the JSON, or for a png with { picture, rescale, warnings }. */
export async function send(request, signal) {
  const response = await respond(request, signal);
  const answer = request.query?.format === 'png' ? await readPicture(response) : await response.json();
  signal?.throwIfAborted();
  return answer;
}

async function respond(request, signal) {
  const { table } = request, key = apiKey();
  const headers = withoutBlanks({ 'X-API-Key': key, 'Content-Type': table?.type });
  const response = await fetch(urlOf(request), { method: table ? 'POST' : 'GET', body: table?.bytes, headers, signal }).catch(() => {
    throw new ServiceError('The service cannot be reached.');
  });
  if (response.ok) return response;
  // A proxy's error is not problem details.
  const problem = await response.json().catch(() => ({}));
  if (response.status === 401 && await replaceKey(key)) return respond(request, signal);
  throw new ServiceError(problem.detail ?? `The service answered with status ${response.status}.`, problem.errors);
}

async function readPicture(response) {
  return {
    picture: await response.blob(),
    rescale: response.headers.get('Spartan-Rescale').split(',').map(Number),
    warnings: JSON.parse(response.headers.get('Spartan-Warnings') ?? '[]'),
  };
}
