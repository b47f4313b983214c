// Finds and starts a real Firefox, which Puppeteer drives over WebDriver BiDi.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import puppeteer from 'puppeteer-core';
import { aptInstall, canUseApt, findOnPath, isProgram } from './system.js';

const ELSEWHERE = [
  '/Applications/Firefox.app/Contents/MacOS/firefox',
  'C:\\Program Files\\Mozilla Firefox\\firefox.exe',
];
/** On Linux, Firefox has WebGL only with a display, and a running audio clock only with a sound server. */
const PACKAGES = ['firefox-esr', 'xvfb', 'pulseaudio', 'libegl1', 'libgl1', 'libgl1-mesa-dri', 'libpci3'];
const onLinux = process.platform === 'linux';

const findFirefox = () =>
  process.env.FIREFOX_PATH ||
  findOnPath(['firefox-esr', 'firefox', 'firefox.exe']) ||
  ELSEWHERE.find(isProgram);
const isReady = () => findFirefox() && (!onLinux || (findOnPath(['Xvfb']) && findOnPath(['pulseaudio'])));

/** Installs what is missing, if it can. */
export function getFirefox() {
  if (!isReady() && canUseApt()) aptInstall(PACKAGES);
  if (!isReady())
    throw new Error(
      `Firefox must be on the PATH or in FIREFOX_PATH. On Debian, install ${PACKAGES.join(' ')}.`,
    );
  return findFirefox();
}

/** A display and a sound server of its own, which show and play nothing. */
async function startDevices() {
  const folder = mkdtempSync(join(tmpdir(), 'escapement-'));
  const socket = join(folder, 'sound');
  const display = spawn('Xvfb', ['-displayfd', '1', '-nolisten', 'tcp'], {
    stdio: ['ignore', 'pipe', 'ignore'],
  });
  const modules = [
    'module-null-sink norewinds=1',
    `module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
  ];
  const sound = spawn(
    'pulseaudio',
    ['-n', '--exit-idle-time=-1', ...modules.flatMap((module) => ['-L', module])],
    {
      stdio: 'ignore',
      env: { PATH: process.env.PATH, HOME: folder, XDG_RUNTIME_DIR: folder },
    },
  );
  const [number] = await once(display.stdout, 'data');
  for (let tries = 0; !existsSync(socket) && tries < 200; tries++) await setTimeout(100);
  return {
    env: { DISPLAY: `:${String(number).trim()}`, PULSE_SERVER: `unix:${socket}` },
    async stop() {
      await Promise.all([display, sound].map((child) => child.kill() && once(child, 'exit')));
      rmSync(folder, { recursive: true, force: true });
    },
  };
}

export async function launchFirefox(preferences = {}) {
  const executablePath = getFirefox();
  const devices = onLinux ? await startDevices() : undefined;
  try {
    const browser = await puppeteer.launch({
      browser: 'firefox',
      executablePath,
      timeout: 120_000,
      env: { ...process.env, ...devices?.env },
      extraPrefsFirefox: {
        // It resolves no name but localhost, which keeps its own background traffic on this machine.
        'network.dns.disabled': true,
        'network.captive-portal-service.enabled': false,
        'network.connectivity-service.enabled': false,
        'webgl.force-enabled': true,
        ...preferences,
      },
    });
    const close = browser.close.bind(browser);
    return Object.assign(browser, { close: () => close().finally(() => devices?.stop()) });
  } catch (error) {
    await devices?.stop();
    throw error;
  }
}
