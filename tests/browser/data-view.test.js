import assert from 'node:assert/strict';
import { askService, assertClose, explorerTest, ONE_FAMILY, SAMPLE } from './support/explorer.js';
import { csvOf, geoJsonOf, hillRows } from './support/tables.js';

/** The quarter of the estimate's picture that is brightest. */
const highestQuarter = page => page.locator('#estimate img').evaluate(async picture => {
  await picture.decode();
  const context = new OffscreenCanvas(2, 2).getContext('2d');
  context.drawImage(picture, 0, 0, 2, 2);
  const greens = [...context.getImageData(0, 0, 2, 2).data.filter((_, index) => index % 4 === 1)];
  return ['north-west', 'north-east', 'south-west', 'south-east'][greens.indexOf(Math.max(...greens))];
});

explorerTest('the sample is ranked, and choosing a model kriges again without fitting again', { query: 'view=data' }, async t => {
  await t.button('Use the sample').click();
  await t.settled();
  assert.deepEqual(await t.texts('#file-note'), ['300 sites']);
  const families = await t.texts('#ranking b'), chances = (await t.texts('#ranking td:last-child')).map(parseFloat);
  assert.deepEqual(new Set(families), new Set((await t.texts('#family option')).slice(1)));
  assert.deepEqual(chances, chances.toSorted((a, b) => b - a));
  assert.match((await t.texts('#ranking caption'))[0], new RegExp(`the ${families[0]} model is the most probable, at ${chances[0]}%`));
  assert.deepEqual(await t.texts('#variogram .u-label'), ['lag', 'data', 'model']);

  const legend = await t.texts('#variance .legend span'), index = families.indexOf('gaussian');
  await t.view.getByRole('radio').nth(index).check();
  await t.settled();
  assert.notDeepEqual(await t.texts('#variance .legend span'), legend);
  assert.equal(t.proxy.queriesOf('kriging').at(-1).get('type'), 'gaussian');
  assert.equal(t.proxy.queriesOf('fit').length, 1);

  await t.page.reload();
  await t.settled();
  assert.ok(await t.view.getByRole('radio').nth(index).isChecked());

  await t.view.getByRole('radio').nth(families.indexOf('nugget')).check();
  await t.settled();
  assert.equal(t.proxy.queriesOf('kriging').at(-1).get('type'), 'nugget');
  assert.ok(await t.button('Explore model').isDisabled());
});

explorerTest('after a mistyped column, the marked model is the kriged one', {
  query: 'view=data&sample=true&method=least-squares&rank=3', provokes: /status of 400/,
}, async t => {
  await t.settled();
  await t.enter('xColumn', 'easting');
  await t.settled('failed');
  await t.enter('xColumn', '');
  await t.settled();
  assert.ok(await t.view.getByRole('radio').first().isChecked());
  assert.equal(t.proxy.queriesOf('kriging').at(-1).get('type'), (await t.texts('#ranking b'))[0]);
});

explorerTest('the legends and figures are the service\'s, and the model can be explored', { query: SAMPLE }, async t => {
  await t.settled();
  const upload = { method: 'POST', headers: { 'Content-Type': 'text/csv' }, body: await (await askService('sample.csv')).text() };
  for (const query of t.proxy.queriesOf('kriging')) {
    const [least, most] = (await askService(`v1/kriging?${query}`, upload)).headers.get('Spartan-Rescale').split(',');
    const labels = await t.texts(`#${query.get('layer')} .legend span`);
    assertClose(labels[0], least, 0.01);
    assertClose(labels[2], most, 0.01);
  }
  const { model } = await (await askService('v1/fit?type=exponential', upload)).json();
  const { rmse } = await (await askService(`v1/cross-validation?model=${JSON.stringify(model)}`, upload)).json();
  assertClose((await t.texts('#validation dd'))[0], rmse);
  await t.button('Explore model').click();
  await t.settled();
  assertClose(await t.field('range').inputValue(), model.range);
});

explorerTest('a site lies where the picture has its coordinates, and the maps move together', { query: ONE_FAMILY }, async t => {
  await t.upload('hill.csv', csvOf('x,y,value', [...hillRows(40), [1.2, 0.3, 1.25]].map(([x, y, value]) => [5e5 + x, 6e6 + y, value])));
  await t.settled();
  assert.equal(await highestQuarter(t.page), 'north-east');
  const [grid] = t.proxy.queriesOf('kriging'), box = await t.view.locator('#estimate img').boundingBox();
  const share = (axis, coordinate) => ((coordinate - grid.get(`${axis}0`)) / grid.get(`d${axis}`) + 0.5) / grid.get(`n${axis}`);
  await t.page.mouse.move(box.x + box.width * share('x', 500001.2), box.y + box.height * (1 - share('y', 6000000.3)));
  await t.page.getByText('1.25 at 500001.2, 6000000.3').waitFor();

  await t.button('Zoom in').first().click();
  assertClose((await t.view.locator('#variance img').boundingBox()).width, 2 * box.width, 0.01);
});

explorerTest('UTF-16 with decimal commas is read by named columns', { query: ONE_FAMILY, provokes: /status of 400/ }, async t => {
  const lines = hillRows(40).map((row, well) => [well, ...row].join(';').replaceAll('.', ','));
  await t.upload('Brunnen.csv', Buffer.from(['\ufeffNr;Ost;Nord;Höhe', ...lines, '40;0,5;0,5;NA'].join('\r\n'), 'utf16le'));
  for (const [name, column] of [['xColumn', 'Ost'], ['yColumn', 'Nord'], ['valueColumn', 'Höhe']]) {
    await t.settled('failed');
    assert.match(await t.errorBeside(name), /Its columns are "Nr", "Ost", "Nord", "Höhe"/);
    await t.enter(name, column);
  }
  await t.settled();
  assert.match((await t.texts('.warnings li')).join(), /1 of 41 rows were left out/);

  await t.page.reload();
  await t.page.getByText('choose it again').waitFor();
  assert.equal(await t.field('valueColumn').inputValue(), 'Höhe');
});

explorerTest('dropped GeoJSON across the date line is mapped in metres', {}, async t => {
  await t.settled();
  const rows = hillRows(40).map(([x, y, value]) => [(359 + 2 * x) % 360 - 180, 59.5 + y, value]);
  const dataTransfer = await t.page.evaluateHandle(text => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'islands.geojson'));
    return transfer;
  }, geoJsonOf(rows));
  await t.page.dispatchEvent('body', 'drop', { dataTransfer });
  await t.settled();
  assert.equal(await highestQuarter(t.page), 'north-east');
  const picture = await t.view.locator('#estimate img').boundingBox(), bar = t.view.locator('#estimate .scale-bar');
  const [length, unit] = (await bar.textContent()).split(' ');
  assert.equal(unit, 'km');
  // Two degrees of longitude at 60° north, and the margins.
  assertClose(length * picture.width / (await bar.boundingBox()).width, 115, 0.05);
});

explorerTest('a CSV is in degrees when the user says so, and GeoJSON unless it says not', { query: ONE_FAMILY }, async t => {
  await t.upload('grid.geojson', geoJsonOf(hillRows(40), { crs: { type: 'name', properties: { name: 'urn:ogc:def:crs:EPSG::28992' } } }));
  await t.settled();
  assert.deepEqual(await t.texts('#file-note'), ['40 sites']);
  await t.field('dataCrs').check();
  await t.upload('pole.csv', csvOf('lon,lat,value', hillRows(40).map(([x, y, value]) => [40 * x, 90 - y, value])));
  await t.settled();
  assert.match((await t.texts('#file-note'))[0], /degrees/);
  assert.ok(t.proxy.queriesOf('kriging').at(-1).get('range') > 1000);
});

explorerTest('a large table uses neighbours', { query: `${ONE_FAMILY}&method=least-squares`, provokes: /status of 400/ }, async t => {
  await t.upload('large.csv', csvOf('x,y,value', hillRows(12000)));
  await t.settled();
  assert.equal(t.proxy.queriesOf('kriging').at(-1).get('neighbors'), '32');
  assert.deepEqual(await t.texts('#sites-label'), ['Sites (2000 of 12000)']);
  assert.deepEqual(await t.texts('#ranking th'), ['Model', 'Weighted squares']);
  await t.enter('neighbors', '0');
  await t.settled('failed');
  assert.match(await t.errorBeside('neighbors'), /whole number from 1/);
});

explorerTest('a bad file is refused beside the file, and leaves no old map', { query: SAMPLE, provokes: /status of 400/ }, async t => {
  await t.settled();
  await t.upload('bad.csv', 'x,y,value\n1,2,3\n4,5,six\n');
  await t.settled('failed');
  assert.match(await t.errorBeside('data'), /six/);
  assert.equal(await t.view.locator('#estimate').isVisible(), false);
});

explorerTest('a fit shows that it runs, and can be cancelled and tried again', { query: ONE_FAMILY }, async t => {
  const held = t.proxy.hold(/\/fit/);
  await t.button('Use the sample').click();
  const { abandoned } = await held;
  await t.page.getByText('Fitting the exponential model…').waitFor();
  await t.button('Cancel').click();
  await abandoned;
  await t.settled('cancelled');
  t.proxy.passAll();
  await t.button('Try again').click();
  await t.settled();
  assert.deepEqual(await t.texts('#ranking b'), ['exponential']);
});

explorerTest('work that ends behind the other tab is drawn at full size', { query: ONE_FAMILY }, async t => {
  await t.button('Use the sample').evaluate(button => {
    button.click();
    document.getElementById('model-tab').click();
  });
  await t.page.locator('#data[data-state=done]').waitFor({ state: 'attached' });
  await t.page.getByRole('tab', { name: 'Data' }).click();
  await t.page.waitForFunction(() => ['#estimate img', '#variance img', '#variogram canvas']
    .every(selector => document.querySelector(selector).clientWidth > 250));
});
