// Every test gets a fresh page behind the proxy, and fails if the page logs an error or leaves the proxy's prefix.
import assert from 'node:assert/strict';
import { after, test } from 'node:test';
import { launchChromium } from './chromium.js';
import { startProxy } from './proxy.js';

const PATIENCE_MILLISECONDS = 180_000;
const serviceUrl = process.env.SPARTAN_URL ?? assert.fail('SPARTAN_URL must name a running service: see .ci/browser.');
const browser = await launchChromium('--disable-gpu');
after(() => browser.close());

/** The length of the equator in EPSG:3857. */
export const WORLD_WIDTH = 40075016.686;

/** The data view with one family to fit, which is much quicker than a ranking. */
export const ONE_FAMILY = 'view=data&type=exponential', SAMPLE = `${ONE_FAMILY}&sample=true`;

/**
 * `provokes` matches the console errors that the test causes on purpose. `service` is another service than the usual one, and
 * `mayReach` one more address that the page may load from.
 */
export function explorerTest(name, { query = '', width = 1280, hasTouch, provokes, service = serviceUrl, mayReach = [] }, body) {
  test(name, { timeout: 2 * PATIENCE_MILLISECONDS }, async context => {
    const proxy = await startProxy(service), faults = [];
    const permissions = ['clipboard-read', 'clipboard-write'];
    const page = await browser.newPage({ viewport: { width, height: 900 }, hasTouch, permissions });
    context.after(() => page.close().finally(proxy.stop));
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    page.on('pageerror', error => faults.push(error.stack));
    page.on('request', request => {
      if (![proxy.url, 'blob:', 'data:'].concat(mayReach).some(start => request.url().startsWith(start))) faults.push(request.url());
    });
    page.on('console', message => {
      if (message.type() === 'error' && !provokes?.test(message.text())) faults.push(message.text());
    });
    await page.goto(`${proxy.url}?${query}`);
    await body({ page, proxy, ...helpersFor(page) });
    assert.deepEqual(faults, []);
  });
}

function helpersFor(page) {
  const view = page.locator('.view:not([hidden])'), field = name => view.locator(`[name=${name}]`);
  return {
    view,
    field,
    button: name => page.getByRole('button', { name, exact: true }),
    texts: selector => view.locator(selector).allTextContents(),
    urlState: () => Object.fromEntries(new URL(page.url()).searchParams),
    warnings: async () => (await view.locator('.warnings li').allTextContents()).join('\n'),
    chosen: name => field(name).locator(':checked').textContent(),
    upload: (name, content, input = '#file') =>
      view.locator(input).setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) }),
    showLayer: name => page.getByRole('radio', { name, exact: true }).check(),
    /** Gives the saved file's `name` and `path`. */
    async download(label) {
      const [saved] = await Promise.all([page.waitForEvent('download'), page.getByRole('button', { name: label, exact: true }).click()]);
      return { name: saved.suggestedFilename(), path: await saved.path() };
    },
    async enter(name, text) {
      await field(name).fill(text);
      await field(name).press('Enter');
    },
    /** An action marks its view as running at once, so this waits for that action's work. */
    async settled(expected = 'done') {
      const state = await page.locator('.view:not([hidden])[data-state]:not([data-state=running])').getAttribute('data-state');
      assert.equal(state, expected, (await view.locator('.status p, .error').allTextContents()).join(' '));
      await view.locator('#data-map.loading').waitFor({ state: 'detached' });
    },
    async errorBeside(name) {
      return page.locator(`#${await field(name).getAttribute('aria-describedby')}`).textContent();
    },
  };
}

export async function askService(path, options) {
  const response = await fetch(`${serviceUrl}/${path}`, options);
  assert.equal(response.status, 200);
  return response;
}

/** The JSON that a route gives for a form, whose buffers are files. */
export async function postForm(route, fields) {
  const body = new FormData();
  for (const [name, value] of Object.entries(fields)) body.append(name, Buffer.isBuffer(value) ? new Blob([value]) : value);
  return (await askService(`v1/${route}`, { method: 'POST', body })).json();
}

export const numberIn = text => Number(String(text).replace('−', '-'));

export function assertClose(text, expected, share = 1e-3) {
  assert.ok(Math.abs(numberIn(text) - expected) <= share * Math.abs(expected), `${text} is not ${expected}`);
}
