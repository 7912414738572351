// Runs the scripts of docs/web-maps.md on a page of another origin, and compares what they draw with the service's own answers.
// The service must allow any origin. WEB_MAP_PICTURE names a file for a picture of the Leaflet example.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { after, test } from 'node:test';
import { launchChromium } from '../support/chromium.js';

const service = process.env.SPARTAN_URL, LAYER = 'dataset=stations.csv&fit=true';
const fromRoot = path => new URL(`../../../${path}`, import.meta.url).pathname;
const manual = readFileSync(fromRoot('docs/web-maps.md'), 'utf8').replaceAll('http://localhost:8080', service);
const [leaflet, maplibre, overlay] = [...manual.matchAll(/```js\n(.*?)```/gs)].map(match => match[1]);
const ask = async path => (await fetch(`${service}/v1/${path}`)).json();

const PAGE = '<!doctype html><body style="margin: 0"><div id="map" style="height: 100vh"></div>';
const site = createServer((_, response) => response.end(PAGE));
await once(site.listen(0, '127.0.0.1'), 'listening');
const browser = await launchChromium('--enable-unsafe-swiftshader');
after(() => browser.close().finally(() => site.close()));

async function open(library, script) {
  const page = await browser.newPage({ viewport: { width: 720, height: 640 } }), faults = [];
  page.on('pageerror', error => faults.push(error.message));
  page.on('response', response => response.ok() || faults.push(response.url()));
  await page.goto(`http://127.0.0.1:${site.address().port}/`);
  await page.addStyleTag({ path: fromRoot(`${library}.css`) });
  await page.addScriptTag({ path: fromRoot(`${library}.js`) });
  await page.evaluate(`(async () => { ${script}; window.shown = map; })()`);
  return { page, faults };
}

/** The red, green and blue of one pixel of a PNG. */
function colourAt(page, png, x, y) {
  return page.evaluate(async ([base64, ...place]) => {
    const bitmap = await createImageBitmap(await (await fetch(`data:image/png;base64,${base64}`)).blob());
    const context = new OffscreenCanvas(bitmap.width, bitmap.height).getContext('2d');
    context.drawImage(bitmap, 0, 0);
    return [...context.getImageData(...place, 1, 1).data.slice(0, 3)];
  }, [png.toString('base64'), x, y]);
}

/** The screen must have the colour that one kriged cell has at the same place, on the layer's scale. */
async function assertShowsKriging(page, locate) {
  const { rescale } = await ask(`tiles/tilejson.json?${LAYER}&mask=hull`), screen = await page.screenshot();
  for (const [x, y] of [[300, 250], [420, 330], [350, 420]]) {
    const { lng, lat } = await page.evaluate(locate, [x + 0.5, y + 0.5]);
    const cell = await fetch(`${service}/v1/kriging?${LAYER}&nx=1&ny=1&x0=${lng}&y0=${lat}&format=png&rescale=${rescale}`);
    const expected = await colourAt(page, Buffer.from(await cell.arrayBuffer()), 0, 0), drawn = await colourAt(page, screen, x, y);
    assert.ok(expected.every((part, i) => Math.abs(part - drawn[i]) <= 5), `${drawn} is not ${expected}`);
  }
}

const LEAFLET = 'src/Spartan.Service/wwwroot/vendor/leaflet-1.9.4/leaflet';

test('Leaflet shows the tiles, the contours and the value under a click', async () => {
  const { page, faults } = await open(LEAFLET, leaflet);
  await page.waitForFunction(() => [...document.querySelectorAll('.leaflet-tile')].every(tile => tile.style.opacity === '1'));
  assert.equal(await page.locator('.leaflet-overlay-pane path').count(), 3);
  await page.mouse.click(380, 300);
  const { lng, lat } = await page.evaluate(() => window.shown.containerPointToLatLng([380, 300]));
  const { estimate, sd } = await ask(`kriging?${LAYER}&points=${lng},${lat}&layers=estimate,sd`);
  assert.equal(await page.locator('.leaflet-popup-content').textContent(), `${estimate[0].toFixed(1)} ± ${sd[0].toFixed(1)}`);
  if (process.env.WEB_MAP_PICTURE) await page.screenshot({ path: process.env.WEB_MAP_PICTURE, animations: 'disabled' });

  await page.addStyleTag({ content: '.leaflet-overlay-pane, .leaflet-popup-pane { display: none }' });
  await assertShowsKriging(page, point => window.shown.containerPointToLatLng(point));
  assert.deepEqual(faults, []);
});

test('Leaflet lays a kriged picture over its bounds', async () => {
  const { page, faults } = await open(LEAFLET, `${leaflet}; await (async () => { ${overlay} })()`);
  await page.waitForFunction(() => document.querySelector('.leaflet-image-layer')?.naturalWidth === 400);
  assert.deepEqual(faults, []);
});

test('MapLibre shows the tiles of the TileJSON', async () => {
  const { page, faults } = await open('tests/browser/node_modules/maplibre-gl/dist/maplibre-gl', `${maplibre}; await map.once('idle')`);
  await assertShowsKriging(page, point => window.shown.unproject(point));
  assert.deepEqual(faults, []);
});
