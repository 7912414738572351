// A client generated from the OpenAPI document, used as its users would. It must compile with no cast, and then work.
import assert from 'node:assert/strict';
import test from 'node:test';
import createClient from 'openapi-fetch';
import type { operations, paths } from './generated/schema.js';

const client = createClient<paths>({ baseUrl: process.env.SPARTAN_URL });
const model = { type: 'exponential', variance: 1, range: 10 } as const;

/** Simple kriging of one datum of 2, a range away. */
function assertKriged(answer: operations['postKriging']['responses'][200]['content']['application/json'] | string | undefined) {
  assert.ok(typeof answer === 'object');
  assert.ok(Math.abs(Number(answer.estimate?.[0]) - 2 / Math.E) < 1e-12);
}

test('a table goes as CSV, with the other fields in the query', async () => {
  const { data } = await client.POST('/v1/kriging', {
    params: { query: { ...model, mean: 0, valueColumn: 'zinc', points: '10,0' } },
    headers: { 'Content-Type': 'text/csv' },
    body: 'x,y,zinc\n0,0,2\n',
    bodySerializer: text => text,
  });
  assertKriged(data);
});

test('a table goes as JSON columns, and as rows', async () => {
  for (const table of [{ x: [0], y: [0], value: [2] }, [{ x: 0, y: 0, value: 2 }]]) {
    const { data } = await client.POST('/v1/kriging', { body: { model, mean: 0, data: table, points: [[10, 0]] } });
    assertKriged(data);
  }
});

test('a tile has its path and its headers', async () => {
  const shape: keyof operations['getTile']['responses'][200]['headers'] = 'Spartan-Shape';
  const { response } = await client.GET('/v1/tiles/{z}/{x}/{y}.{extension}', {
    params: { path: { z: 1, x: 0, y: 1, extension: 'npy' }, query: { ...model, seed: 1, tileSize: 512 } },
    parseAs: 'arrayBuffer',
  });
  assert.equal(response.headers.get(shape), '512,512');
});

test('the compiler refuses what the service would', async () => {
  // @ts-expect-error There is no such quantity.
  const { error } = await client.POST('/v1/covariance', { body: { model, lags: [1], quantity: 'variogram' } });
  assert.match(error?.detail ?? '', /semivariogram/);
});
