// What an operator can add: a folder of datasets, and a basemap. The basemap is a mock, whose tiles are blank.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { after } from 'node:test';
import { assertNear, mapBox, northernmostSite, pointAt, pointNearMiddle } from './support/data-map.js';
import { assertClose, explorerTest, ONE_FAMILY, SAMPLE, WORLD_WIDTH } from './support/explorer.js';
import { rasterValueAt, transformed } from './support/gdal.js';
import { startService } from './support/service.js';
import { csvOf, hillRows, polygonOf } from './support/tables.js';

const CREDIT = '© <b id=planted>Mock</b> maps', PEAK = [300000, 7700000];
const BLANK_TILE = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>';

let tileStatus = 200;
const tileServer = createServer((_request, response) =>
  response.writeHead(tileStatus, { 'Content-Type': 'image/svg+xml' }).end(tileStatus === 200 ? BLANK_TILE : ''));
await once(tileServer.listen(0, '127.0.0.1'), 'listening');
const tiles = `http://127.0.0.1:${tileServer.address().port}/tiles/`, folder = mkdtempSync(join(tmpdir(), 'datasets-'));
after(() => {
  tileServer.close().closeAllConnections();
  rmSync(folder, { recursive: true });
});

// 600 km of UTM zone 33 in the far north, where that grid and Mercator's differ most, with one high site apart from the rest.
const rows = [...hillRows(60).map(([x, y, value]) => [2e5 + 6e5 * x, 7e6 + 6e5 * y, value]), [...PEAK, 25]];
writeFileSync(join(folder, 'north.csv'), csvOf('x,y,value', rows));
writeFileSync(join(folder, 'degrees.geojson'), polygonOf([[10, 64], [20, 64], [20, 68]]));
writeFileSync(join(folder, 'metres.geojson'), polygonOf([[2e5, 7e6], [8e5, 7e6], [8e5, 7.6e6]]));
const service = await startService({ DataDirectory: folder, BasemapUrl: `${tiles}{z}/{x}/{y}.png`, BasemapAttribution: CREDIT });
const withBasemap = query => ({ query, service, mayReach: tiles }), NORTH = `${ONE_FAMILY}&dataset=north.csv&dataCrs=EPSG:32633`;

/** Where the tiles have a point of EPSG:3857, by the XYZ scheme and the one tile's place on the screen. */
async function placeOnTiles(t, [x, y]) {
  const tile = t.view.locator('.leaflet-tile-loaded').first();
  const [zoom, column, row] = (await tile.getAttribute('src')).match(/\d+/g).slice(-3);
  const map = await mapBox(t), box = await tile.boundingBox(), count = 2 ** zoom;
  const turned = share => share - count * Math.round(share / count);
  return [
    box.x - map.x + box.width * turned((0.5 + x / WORLD_WIDTH) * count - column),
    box.y - map.y + box.height * ((0.5 - y / WORLD_WIDTH) * count - row),
  ];
}

explorerTest('a dataset is picked from the list, and its link maps it again', withBasemap(ONE_FAMILY), async t => {
  await t.settled();
  await t.field('dataset').selectOption('north.csv');
  await t.settled();
  assert.deepEqual(await t.texts('#mask optgroup option'), ['degrees.geojson', 'metres.geojson']);
  await t.field('mask').selectOption('metres.geojson');
  await t.showLayer('Std. deviation');
  await t.settled();
  const shown = await pointNearMiddle(t, 0.2, -0.2);
  await t.page.reload();
  await t.settled();
  assert.deepEqual([await pointNearMiddle(t, 0.2, -0.2), await pointNearMiddle(t, -0.2, 0.2)], [shown, null]);
  assert.equal(await t.chosen('dataset'), 'north.csv');
  // With no reference system, it has neither a basemap nor tiles.
  assert.deepEqual([await t.view.locator('.leaflet-tile').count(), await t.button('Tile URL').isVisible()], [0, false]);
});

explorerTest('the sites and the values lie on the basemap where PROJ puts them', withBasemap(NORTH), async t => {
  await t.settled();
  const place = await placeOnTiles(t, transformed('EPSG:32633', 'EPSG:3857', PEAK)), marker = await northernmostSite(t);
  for (const axis of [0, 1]) assertNear(marker[axis], place[axis], 1.5);
  const { value, x, y } = await pointAt(t, place), [longitude, latitude] = transformed('EPSG:32633', 'EPSG:4326', PEAK);
  assertNear(x, longitude, 0.05);
  assertNear(y, latitude, 0.02);
  assertNear(value, 25, 0.7);
  assert.deepEqual([await t.texts('.credit'), await t.page.locator('#planted').count()], [[CREDIT], 0]);

  await t.page.getByRole('checkbox', { name: 'Basemap' }).uncheck();
  await t.settled();
  assert.equal(await t.view.locator('.leaflet-tile').count(), 0);
  assertNear((await pointAt(t, await northernmostSite(t))).x, PEAK[0], 3000);
});

explorerTest('a basemap that fails is reported, and leaves the map', { ...withBasemap(NORTH), provokes: /status of 404/ }, async t => {
  await t.settled();
  tileStatus = 404;
  await t.page.reload();
  await t.page.getByText('Some tiles did not come.').waitFor().finally(() => (tileStatus = 200));
  await t.settled();
  assert.notEqual(await pointNearMiddle(t, 0, 0), null);
});

explorerTest('the basemap goes on past the date line', withBasemap(ONE_FAMILY), async t => {
  const westOfLine = hillRows(40).map(([x, y, value]) => [178 + x, y - 18, value]);
  await t.upload('fiji.csv', csvOf('lon,lat,value', [...westOfLine, [-179.5, -16.5, 3]]));
  await t.settled();
  const place = await placeOnTiles(t, transformed('EPSG:4326', 'EPSG:3857', [-179.5, -16.5])), marker = await northernmostSite(t);
  for (const axis of [0, 1]) assertNear(marker[axis], place[axis], 1.5);
  const names = await t.view.locator('.leaflet-tile').evaluateAll(found => found.map(({ src }) => src.match(/\d+/g).slice(-3)));
  assert.ok(names.some(([, column]) => column === '0') && names.every(([zoom, column]) => column < 2 ** zoom));
});

explorerTest('plain GeoJSON masks data in degrees over the basemap', withBasemap(ONE_FAMILY), async t => {
  await t.upload('degrees.csv', csvOf('lon,lat,value', hillRows(40).map(([x, y, value]) => [10 + 10 * x, 64 + 4 * y, value])));
  await t.settled();
  await t.field('mask').selectOption('degrees.geojson');
  await t.settled();
  const at = async lonLat => pointAt(t, await placeOnTiles(t, transformed('EPSG:4326', 'EPSG:3857', lonLat)));
  assert.notEqual(await at([15, 65.9]), null);
  assert.equal(await at([15, 66.1]), null);
});

explorerTest('a mask in metres that names no system keeps its place, and the basemap goes', withBasemap(NORTH), async t => {
  await t.settled();
  await t.field('mask').selectOption('metres.geojson');
  await t.settled();
  assert.match(await t.warnings(), /mask names no reference system/);
  assert.equal(await t.view.locator('.leaflet-tile').count(), 0);
  assert.notEqual(await pointNearMiddle(t, 0.2, -0.2), null);
});

explorerTest('the tiles at the offered URLs have the shown layer', withBasemap(`${NORTH}&mask=hull&show=sd`), async t => {
  await t.settled();
  const { value, x, y } = await pointNearMiddle(t, 0.1, -0.1), place = transformed('EPSG:4326', 'EPSG:3857', [x, y]), zoom = 8;
  await t.button('Tile URL').click();
  const tileJson = await (await fetch(await t.page.locator('pre').textContent())).json();
  await t.page.getByRole('radio', { name: 'XYZ' }).check();
  const template = await t.page.locator('pre').textContent();
  assert.deepEqual([...new URL(tileJson.tiles[0]).searchParams], [...new URL(template).searchParams]);

  const [column, row] = [place[0], -place[1]].map(coordinate => Math.floor((0.5 + coordinate / WORLD_WIDTH) * 2 ** zoom));
  const tile = await fetch(template.replace('{z}/{x}/{y}.png', `${zoom}/${column}/${row}.tif`)), path = join(folder, '.tile.tif');
  writeFileSync(path, Buffer.from(await tile.arrayBuffer()));
  assertClose(rasterValueAt(path, ...place), value, 0.03);
});

explorerTest('a raster that names no system stays under its data over the basemap', withBasemap(NORTH), async t => {
  const header = 'ncols 2\nnrows 1\nxllcorner 100000\nyllcorner 7000000\ncellsize 400000\nnodata_value 0';
  await t.upload('west.asc', `${header}\n1 0`, '#raster-file');
  await t.settled();
  const at = async point => pointAt(t, await placeOnTiles(t, transformed('EPSG:32633', 'EPSG:3857', point)));
  assert.notEqual(await at([490000, 7200000]), null);
  assert.equal(await at([510000, 7200000]), null);
});

explorerTest('a file is mapped even if the list of datasets fails', { query: ONE_FAMILY, provokes: /status of 502/ }, async t => {
  t.proxy.refuse(/\/datasets/, 502);
  await t.page.goto(`${t.proxy.url}?${SAMPLE}`);
  await t.settled();
  assert.match(await t.warnings(), /list of datasets did not come/);
  assert.notEqual(await pointNearMiddle(t, 0, 0), null);
});
