/** Builds the kernels, then bundles the command line and its worker into dist/. */
import { chmodSync, writeFileSync } from 'node:fs';
import { build } from 'vite';
import './build-kernels.ts';

await build({
  configFile: false,
  logLevel: 'warn',
  ssr: { noExternal: true, external: ['better-sqlite3'] },
  build: {
    ssr: true,
    target: 'node20',
    outDir: 'dist',
    rolldownOptions: {
      input: { bladecycle: 'main/cli/launcher.ts', worker: 'main/workers/worker.ts' },
      output: { chunkFileNames: '[name]-[hash].js' },
    },
  },
});
chmodSync('dist/bladecycle.js', 0o755);
writeFileSync('dist/.built', '');
