// npm runs this on install, on pack, on npx in the checkout, and twice for a git URL.
// So it builds only when a source is newer than the build.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, join } from 'node:path';

const FOLDERS = ['src', 'workers', 'public', 'docs', 'examples'];
const FILES = ['index.html', 'README.md', 'package.json', 'vite.config.ts', 'tsconfig.json'];
const BUILT = [
  'dist/lib/cli.js',
  'dist/types/src/index.d.ts',
  'dist/problem.schema.json',
  'dist/lab/offline.js',
];

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const within = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => join(folder, name));

function npm(args) {
  // Standard output belongs to npm: `npm pack` prints the file's name there.
  const { status } = spawnSync(`npm ${args}`, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// npm would link its temporary clone into the global folder, delete the clone, and report success.
if (process.env.npm_config_global === 'true' && basename(process.cwd()).startsWith('git-clone')) {
  console.error(
    'npm cannot install this globally from a git URL. Run `npm pack URL`, and install the file that it writes.',
  );
  process.exit(1);
}

const sources = [...FILES, ...FOLDERS, ...FOLDERS.flatMap(within)];
if (Math.max(...sources.map(modified)) > Math.min(...BUILT.map(modified))) {
  // A fresh clone lacks the tools. The flags undo those of the npm that called, which are inherited.
  if (!existsSync('node_modules/vite'))
    npm('run setup -- --no-global --prefix . --include=dev --no-dry-run');
  npm('run build');
}
