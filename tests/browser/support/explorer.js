// Every test gets a fresh page behind the proxy, and fails if the page logs an error or leaves the proxy's prefix.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { after, test } from 'node:test';
import { chromium } from 'playwright-core';
import { startProxy } from './proxy.js';

const PATIENCE_MILLISECONDS = 180_000;
const serviceUrl = process.env.SPARTAN_URL ?? assert.fail('SPARTAN_URL must name a running service: see .ci/browser.');
const browser = await chromium.launch({
  executablePath: execFileSync('sh', ['-c', 'command -v chromium || command -v chromium-browser'], { encoding: 'utf8' }).trim(),
  args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync'],
});
after(() => browser.close());

/** The data view with one family to fit, which is much quicker than ranking them all. */
export const ONE_FAMILY = 'view=data&type=exponential', SAMPLE = `${ONE_FAMILY}&sample=true`;

/** `provokes` matches the console errors that the test causes on purpose. */
export function explorerTest(name, { query = '', width = 1280, provokes }, body) {
  test(name, { timeout: 2 * PATIENCE_MILLISECONDS }, async context => {
    const proxy = await startProxy(serviceUrl), faults = [];
    const page = await browser.newPage({ viewport: { width, height: 800 }, permissions: ['clipboard-read', 'clipboard-write'] });
    context.after(() => page.close().finally(proxy.stop));
    page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    page.on('pageerror', error => faults.push(error.stack));
    page.on('request', request => {
      if (![proxy.url, 'blob:', 'data:'].some(start => request.url().startsWith(start))) faults.push(request.url());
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
    upload: (name, content) => field('data').setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(content) }),
    async enter(name, text) {
      await field(name).fill(text);
      await field(name).press('Enter');
    },
    /** An action marks its view as running at once, so this waits for that action's work. */
    async settled(expected = 'done') {
      const state = await page.locator('.view:not([hidden])[data-state]:not([data-state=running])').getAttribute('data-state');
      assert.equal(state, expected, (await view.locator('.status p, .error').allTextContents()).join(' '));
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

export function assertClose(text, expected, share = 1e-3) {
  const shown = Number(String(text).replace('−', '-'));
  assert.ok(Math.abs(shown - expected) <= share * Math.abs(expected), `${text} is not ${expected}`);
}
