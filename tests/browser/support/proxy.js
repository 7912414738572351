// A reverse proxy that serves the service under a prefix, records requests, and can hold or refuse them.
import { once } from 'node:events';
import { createServer, request as forward } from 'node:http';

const PREFIX = '/behind/proxy';

export async function startProxy(serviceUrl) {
  const requests = [];
  let rule = null;
  const server = createServer((request, response) => {
    if (!request.url.startsWith(`${PREFIX}/`)) return response.writeHead(404).end();
    const path = request.url.slice(PREFIX.length);
    requests.push(path);
    if (rule?.pattern.test(path)) return rule.handle(response);
    const upstream = forward(serviceUrl + path, { method: request.method, headers: request.headers, agent: false }, answer => {
      answer.on('error', () => response.destroy()).pipe(response.writeHead(answer.statusCode, answer.headers));
    });
    request.pipe(upstream.on('error', () => response.destroy()));
    response.on('close', () => upstream.destroy());
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  return {
    url: `http://127.0.0.1:${server.address().port}${PREFIX}/`,
    queriesOf: route => requests.filter(path => path.startsWith(`/v1/${route}`)).map(path => new URL(path, serviceUrl).searchParams),
    /** Leaves matching requests unanswered. Resolves at the first, with a promise that the browser gives that one up. */
    hold: pattern => new Promise(resolve => {
      rule = { pattern, handle: response => resolve({ abandoned: once(response, 'close') }) };
    }),
    refuse(pattern, status) {
      rule = { pattern, handle: response => response.writeHead(status).end() };
    },
    passAll() {
      rule = null;
    },
    stop: () => server.close().closeAllConnections(),
  };
}
