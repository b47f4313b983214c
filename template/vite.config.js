// An isolated page gets a finer clock, which the profiler needs. It loads files from other sites only with CORS.
const headers = {
  'Cross-Origin-Opener-Policy': 'same-origin',
  'Cross-Origin-Embedder-Policy': 'require-corp',
};

export default { server: { headers }, preview: { headers } };
