import { escapement } from 'escapement/vite';

// An isolated page gets a finer clock, which the profiler needs. It loads files from other sites only with CORS.
const headers = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

export default {
  // With this, maps and sprites may lie beside the source.
  plugins: [escapement()],
  server: { headers },
  preview: { headers },
  // Small assets stay files, which a strict content security policy allows, and data URLs not.
  build: { assetsInlineLimit: 0 },
};
