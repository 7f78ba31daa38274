import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Plugin } from 'vite';

const SOURCES = resolve('src/kernels/assembly');
const CACHE = resolve('node_modules/.cache/kernels');
const FLAGS = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert';
/** Each module's source, and the flags of each binary that it exports. */
const MODULES: Record<string, { entry: string; variants: Record<string, string> }> = {
  'virtual:kernels': {
    entry: 'index.ts',
    // A binary says whether its memory is shared, so threads need one of their own.
    variants: {
      plain: FLAGS,
      shared: `${FLAGS} --enable threads --sharedMemory --maximumMemory 65536`,
    },
  },
  'virtual:formula-kernels': { entry: 'formulas.ts', variants: { plain: FLAGS } },
};

/** Compiles the AssemblyScript kernels on import, so that no binary is kept in the repository. */
export function kernelsPlugin(): Plugin {
  return {
    name: 'saddle-lab:kernels',
    resolveId: (id) => (Object.hasOwn(MODULES, id) ? `\0${id}` : null),
    async load(id) {
      if (!id.startsWith('\0') || !Object.hasOwn(MODULES, id.slice(1))) return null;
      const { entry, variants } = MODULES[id.slice(1)];
      const files = readdirSync(SOURCES).map((name) => join(SOURCES, name));
      const hash = createHash('sha256').update(JSON.stringify({ entry, variants }));
      for (const file of files) {
        this.addWatchFile(file);
        hash.update(readFileSync(file));
      }
      const digest = hash.digest('hex');
      const exports: string[] = [];
      for (const [name, flags] of Object.entries(variants)) {
        const binary = join(CACHE, `${digest}-${name}.wasm`);
        if (!existsSync(binary)) await compile(entry, binary, flags);
        exports.push(`export const ${name} = '${readFileSync(binary, 'base64')}';`);
      }
      return exports.join('\n');
    },
  };
}

async function compile(entry: string, binary: string, flags: string): Promise<void> {
  const { main } = await import('assemblyscript/asc');
  const partial = `${binary}.${process.pid}.wasm`;
  mkdirSync(CACHE, { recursive: true });

  const { error, stderr } = await main([
    join(SOURCES, entry),
    '--outFile',
    partial,
    ...flags.split(' '),
  ]);
  if (error) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  renameSync(partial, binary);
}
