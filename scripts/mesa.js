// Mesa's llvmpipe: a second software rasterizer, which rounds differently from Chromium's own SwiftShader.
import { spawnSync } from 'node:child_process';
import { aptInstall, canUseApt } from './system.js';

const PACKAGES = ['libegl1', 'libegl-mesa0', 'libgl1-mesa-dri'];

const isInstalled = () => spawnSync('dpkg', ['-s', ...PACKAGES]).status === 0;

/**
 * The arguments with which Chromium draws as it does for players: through the system's driver, with 2D canvases on the
 * GPU. On Linux with no GPU that driver is Mesa's, which is installed if it is missing and can be.
 */
export function systemDriverArgs() {
  const args = ['--enable-gpu', '--ignore-gpu-blocklist', '--enable-gpu-rasterization'];
  if (process.platform !== 'linux') return args;
  if (canUseApt() && !isInstalled()) aptInstall(PACKAGES);
  return [...args, '--use-angle=gl-egl'];
}
