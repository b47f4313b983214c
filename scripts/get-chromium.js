import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { findChromium } from './chromium.js';
import { aptInstall, canUseApt } from './system.js';

if (!findChromium()) {
  console.log('No Chrome or Chromium is on the PATH or in CHROME_PATH, so one will be installed.');
  if (!(canUseApt() && aptInstall(['chromium', 'fonts-liberation', 'fonts-dejavu-core']))) {
    const cli = join(
      dirname(createRequire(import.meta.url).resolve('playwright-core/package.json')),
      'cli.js',
    );
    spawnSync(process.execPath, [cli, 'install', 'chromium', '--no-shell'], { stdio: 'inherit' });
  }
  if (!findChromium()) {
    console.error('That failed. Install Chrome or Chromium, and put it on the PATH or in CHROME_PATH.');
    process.exitCode = 1;
  }
}
