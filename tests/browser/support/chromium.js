import { execFileSync } from 'node:child_process';
import { chromium } from 'playwright-core';

/** Starts the system's Chromium, which then makes no requests of its own. */
export const launchChromium = (...options) => chromium.launch({
  executablePath: execFileSync('sh', ['-c', 'command -v chromium || command -v chromium-browser'], { encoding: 'utf8' }).trim(),
  args: ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync', ...options],
});
