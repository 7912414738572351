import assert from 'node:assert/strict';
import { askService, assertClose, explorerTest, WORLD_WIDTH } from './support/explorer.js';

// The service answers 422 for a quantity that a model lacks.
const LACKS = /status of 422/;
const reasons = t => t.texts('.reason:not(:empty)');
const tileUrls = page => page.locator('.leaflet-tile').evaluateAll(tiles => tiles.map(tile => tile.src));

explorerTest('a model shows its lengths, curves, field and legend', { query: 'type=exponential&variance=4&range=30' }, async t => {
  await t.settled();
  const [variance, integralRange] = await t.texts('#lengths dd');
  assert.equal(variance, '4');
  assertClose(integralRange, 30 * Math.sqrt(2 * Math.PI));
  assert.deepEqual(await t.texts('.legend span'), ['−6', '0', '6']);
  const curvePixels = await t.view.locator('.chart canvas').evaluateAll(canvases => canvases.map(canvas => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    return data.filter((red, index) => index % 4 === 0 && data[index + 2] - red > 80).length;
  }));
  assert.deepEqual(curvePixels.map(count => count > 200), [true, true, true]);
  const widths = await t.view.locator('.leaflet-tile').evaluateAll(tiles => tiles.map(tile => tile.naturalWidth));
  assert.deepEqual([...new Set(widths)], [256]);
});

explorerTest('every family that has a structure has its parameters and draws', { width: 800, provokes: LACKS }, async t => {
  const { models } = await (await askService('v1/models')).json();
  for (const { type, parameters } of models.filter(family => !['sum', 'nugget'].includes(family.type))) {
    await t.field('type').selectOption(type);
    await t.settled();
    const names = await t.view.locator('#parameters [name]').evaluateAll(inputs => inputs.map(input => input.name));
    assert.deepEqual(names, parameters.map(({ name }) => name));
    if (type === 'power') continue;
    assert.match((await tileUrls(t.page))[0], new RegExp(`type=${type}&`));
    assert.deepEqual(await reasons(t), []);
  }
});

for (const [type, name] of [['stable', 'alpha'], ['cauchy', 'alpha'], ['cauchy', 'beta'], ['j-bessel', 'nu'], ['power', 'alpha']]) {
  explorerTest(`${type} draws at both ends of ${name}'s slider`, { query: `type=${type}`, width: 500, provokes: LACKS }, async t => {
    for (const end of ['Home', 'End']) {
      await t.page.getByRole('slider', { name: `${name} slider` }).press(end);
      await t.settled();
    }
  });
}

explorerTest('a value that the next family may refuse is not kept', { query: 'type=stable&range=7&alpha=2', provokes: LACKS }, async t => {
  await t.field('type').selectOption('cauchy');
  assert.deepEqual([await t.field('alpha').inputValue(), await t.field('beta').inputValue()], ['2', '3']);
  await t.field('type').selectOption('power');
  assert.deepEqual([await t.field('alpha').inputValue(), await t.field('range').inputValue()], ['1', '7']);
  await t.settled();
});

explorerTest('a card gives the reason why the model lacks its quantity', { query: 'type=cauchy&beta=1', provokes: LACKS }, async t => {
  await t.settled();
  assert.deepEqual(await t.texts('#lengths dd'), ['1', '–', '–']);
  assert.match((await reasons(t)).join('|'), /so is the integral range.*\|The scale of order 0 is infinite/);
  assert.equal(await t.view.locator('.chart:visible').count(), 2);
  assert.equal(await t.button('Code for Scale spectrum').count(), 0);
  await t.field('beta').fill('3');
  await t.settled();
  assert.deepEqual(await reasons(t), []);
  const chart = await t.view.locator('#scales canvas').boundingBox();
  assert.ok(chart.width > 200);
});

explorerTest('power has a semivariogram, and a picture that fills the window', { query: 'type=power', provokes: LACKS }, async t => {
  const picture = t.view.locator('.leaflet-image-layer');
  async function assertFilled() {
    await t.settled();
    const [box, map] = [await picture.boundingBox(), await t.view.locator('.map').boundingBox()];
    for (const side of ['x', 'y', 'width', 'height']) assert.ok(Math.abs(box[side] - map[side]) < 4, side);
    assert.ok(await picture.evaluate(image => image.decode().then(() => image.naturalWidth > 256)));
  }
  await assertFilled();
  assert.equal(await t.button('Code for Semivariogram').count(), 1);
  assert.equal(t.proxy.queriesOf('fields')[0].get('method'), 'certified');
  assert.deepEqual(t.proxy.queriesOf('tiles'), []);
  await t.field('range').fill('8');
  await t.settled();
  await t.button('Zoom to model').click();
  await assertFilled();
  await t.field('type').selectOption('cubic');
  await t.settled();
  assert.deepEqual([await picture.count(), await t.button('Code for Covariance').count()], [0, 1]);
});

explorerTest('a slider and its number move together, and eta0 replaces variance', {}, async t => {
  const slider = t.page.getByRole('slider', { name: 'xi slider' });
  await slider.press('End');
  assert.equal(await t.field('xi').inputValue(), '1000');
  await t.field('xi').fill('1');
  assert.equal(await slider.inputValue(), '0');
  await t.field('eta1').fill('2');
  await t.field('eta0').fill('10');
  await t.settled();
  assert.equal(await t.field('variance').inputValue(), '');
  assertClose((await t.texts('#lengths dd'))[0], 10 / (4 * Math.PI));
});

explorerTest('nugget and anisotropy reach the chart, the tiles and the warnings', {}, async t => {
  for (const [name, value] of Object.entries({ nugget: '0.5', azimuth: '30', ratio: '0.4' })) await t.field(name).fill(value);
  await t.settled();
  assert.deepEqual(await t.texts('#covariance .u-label'), ['lag', 'major axis', 'minor axis', 'at 0']);
  for (const url of await tileUrls(t.page)) assert.match(url, /nugget=0.5&azimuth=30&ratio=0.4/);
  assert.match((await t.texts('.warnings li')).join(), /nugget averages to 0/);
});

explorerTest('an error stands beside its field until it is mended', { provokes: /status of 400/ }, async t => {
  for (const [name, wrong, right, message] of [
    ['eta1', '-3', '1', /above -2/], ['ratio', '3', '1', /to 1, but is 3/], ['seed', '-1', '7', /whole number/], ['xi', '', '5', /missing/],
  ]) {
    await t.field(name).fill(wrong);
    await t.settled('failed');
    assert.match(await t.errorBeside(name), message);
    await t.field(name).fill(right);
    await t.settled();
    assert.deepEqual(await t.texts('.error'), []);
  }
  await t.field('cutoff').pressSequentially('1e');
  await t.settled('failed');
  assert.match(await t.errorBeside('cutoff'), /finite number/);
});

explorerTest('the URL restores the model, the seed and the window', {}, async t => {
  await t.field('type').selectOption('matern');
  await t.field('nu').fill('2.5');
  await t.button('New seed').click();
  await t.settled();
  await t.view.locator('.map').press('ArrowRight');
  await t.page.waitForURL(/&x=[1-9]/);
  const state = t.urlState(), seed = await t.field('seed').inputValue();
  assert.notEqual(seed, '1');
  assert.deepEqual([state.type, state.nu, state.seed], ['matern', '2.5', seed]);
  await t.page.reload();
  await t.settled();
  assert.deepEqual(t.urlState(), state);
});

for (const [zoom, x] of [[0, 0], [12, 0], [30, 20037508]]) {
  explorerTest(`at zoom ${zoom} the tiles and the scale bar are in EPSG:3857 metres`, { query: `zoom=${zoom}&x=${x}&y=0` }, async t => {
    await t.settled();
    const tileWidth = WORLD_WIDTH / 2 ** zoom, bar = t.view.locator('.scale-bar');
    const centreTile = `/tiles/${zoom}/${Math.floor((x + WORLD_WIDTH / 2) / tileWidth)}/${Math.floor(2 ** zoom / 2)}.png`;
    assert.ok((await tileUrls(t.page)).some(url => url.includes(centreTile)));
    assertClose(await bar.textContent(), (await bar.boundingBox()).width * tileWidth / 256, 0.01);
  });
}

explorerTest('Zoom to model follows the length of the model', { query: 'type=gaussian&range=10' }, async t => {
  await t.settled();
  const zoom = Number(t.urlState().zoom);
  await t.field('range').fill('640');
  await t.settled();
  await t.button('Zoom to model').click();
  await t.page.waitForURL(new RegExp(`zoom=${zoom - 6}&`));
});

explorerTest('tiles are given up when the map or the model moves on', {}, async t => {
  await t.settled();
  for (const moveOn of [() => t.button('Zoom in').click(), () => t.field('seed').fill('5')]) {
    const held = t.proxy.hold(/\.png/);
    await t.button('New seed').click();
    const { abandoned } = await held;
    t.proxy.passAll();
    await moveOn();
    await abandoned;
    await t.settled();
  }
});

explorerTest('tiles that fail are reported, and can be tried again', { provokes: /status of 503/ }, async t => {
  await t.settled();
  t.proxy.refuse(/\.png/, 503);
  await t.field('seed').fill('2');
  await t.settled('failed');
  assert.match((await t.texts('.status p'))[0], /tiles/);
  t.proxy.passAll();
  await t.button('Try again').click();
  await t.settled();
  assert.match((await tileUrls(t.page))[0], /seed=2/);
});
