import assert from 'node:assert/strict';
import { explorerTest, SAMPLE } from '../support/explorer.js';
import { runCode } from '../support/run-code.js';

const KEY = process.env.Spartan__ApiKeys;

async function giveKey(page, key) {
  await page.getByLabel('API key', { exact: true }).fill(key);
  await page.keyboard.press('Enter');
}

explorerTest('a key is asked for until it is right, and is in no URL but the tiles\'', { provokes: /status of 401/ }, async t => {
  await giveKey(t.page, 'wrong');
  await t.page.getByText('The service refused that key.').waitFor();
  await giveKey(t.page, KEY);
  await t.settled();
  assert.equal(t.proxy.queriesOf('tiles').at(-1).get('apiKey'), KEY);
  assert.equal(t.proxy.queriesOf('covariance').at(-1).get('apiKey'), null);
  assert.ok(!t.page.url().includes(KEY));
});

explorerTest('a key can be given later, and code takes it from the environment', { query: SAMPLE, provokes: /status of 401/ }, async t => {
  await t.button('Not now').click();
  await t.settled('failed');
  assert.match((await t.texts('.status p'))[0], /needs an API key/);
  await t.button('Try again').click();
  await giveKey(t.page, KEY);
  await t.settled();
  const printed = await runCode(t.page, 'Variogram and fit', { environment: { SPARTAN_API_KEY: KEY } });
  for (const answer of Object.values(printed)) assert.match(answer, /pairs/);
  assert.ok(!(await t.page.locator('pre').textContent()).includes(KEY));
});
