// Finds and starts a real Chromium, for tests, benchmarks and pictures.
import { chromium } from 'playwright-core';
import { findOnPath, isProgram } from './system.js';

export function findChromium() {
  const setting = process.env.CHROME_PATH || process.env.CHROME_BIN;
  if (setting && !isProgram(setting))
    throw new Error(`CHROME_PATH or CHROME_BIN names ${setting}, which is not a program.`);
  const elsewhere = [
    '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
    'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
    chromium.executablePath(),
  ];
  return (
    setting ||
    findOnPath(['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome']) ||
    elsewhere.find(isProgram)
  );
}

function optionsWith(args) {
  const executablePath = findChromium();
  if (!executablePath)
    throw new Error('No Chrome or Chromium was found. Run `npm test`, which gets one, or set CHROME_PATH.');
  const quiet = [
    '--disable-background-networking',
    '--disable-component-update',
    '--disable-sync',
    '--disable-quic',
    '--no-first-run',
  ];
  // Software WebGL, for machines with no GPU.
  return { executablePath, args: [...quiet, '--enable-unsafe-swiftshader', ...args] };
}

export const launchChromium = (args = []) => chromium.launch(optionsWith(args));

/** Starts one that other processes can share, through `connectToChromium(server.wsEndpoint())`. */
export const serveChromium = () => chromium.launchServer({ ...optionsWith([]), host: '127.0.0.1' });

export const connectToChromium = (endpoint) => chromium.connect(endpoint);
