import { execFile } from 'node:child_process';
import { mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';

const INTERPRETERS = { curl: 'sh', Python: 'python3', R: 'Rscript' };

/** Copies a card's code in each language and runs it in a new folder. Gives what each printed, or the file `output` that it wrote. */
export async function runCode(page, title, { files = {}, output, environment } = {}) {
  const results = {};
  await page.getByRole('button', { name: `Code for ${title}` }).click();
  for (const [language, interpreter] of Object.entries(INTERPRETERS)) {
    await page.getByRole('radio', { name: language, exact: true }).check();
    await page.getByRole('button', { name: 'Copy' }).click();
    await page.getByText('Copied.').waitFor();
    const snippet = await page.evaluate(() => navigator.clipboard.readText()), cwd = await mkdtemp(join(tmpdir(), 'snippet-'));
    try {
      for (const [name, content] of Object.entries({ ...files, snippet })) await writeFile(join(cwd, name), content);
      const { stdout } = await promisify(execFile)(interpreter, ['snippet'], { cwd, env: { ...process.env, ...environment } });
      results[language] = output ? await readFile(join(cwd, output)) : stdout;
    } finally {
      await rm(cwd, { recursive: true });
    }
  }
  await page.keyboard.press('Escape');
  return results;
}
