import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join, resolve } from 'node:path';
import type { Plugin } from 'vite';

const MODULE = 'virtual:kernels';
const SOURCES = resolve('src/kernels/assembly');
const CACHE = resolve('node_modules/.cache/kernels');
const FLAGS = '-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert';
/** A module says whether its memory is shared, so threads need one of their own. */
const VARIANTS = {
  plain: FLAGS,
  shared: `${FLAGS} --enable threads --sharedMemory --maximumMemory 65536`,
};

/** Compiles the AssemblyScript kernels on import, so that no binary is kept in the repository. */
export function kernelsPlugin(): Plugin {
  return {
    name: 'saddle-lab:kernels',
    resolveId: (id) => (id === MODULE ? `\0${MODULE}` : null),
    async load(id) {
      if (id !== `\0${MODULE}`) return null;
      const files = readdirSync(SOURCES).map((name) => join(SOURCES, name));
      const hash = createHash('sha256').update(JSON.stringify(VARIANTS));
      for (const file of files) {
        this.addWatchFile(file);
        hash.update(readFileSync(file));
      }
      const digest = hash.digest('hex');
      const exports: string[] = [];
      for (const [name, flags] of Object.entries(VARIANTS)) {
        const binary = join(CACHE, `${digest}-${name}.wasm`);
        if (!existsSync(binary)) await compile(binary, flags);
        exports.push(`export const ${name} = '${readFileSync(binary, 'base64')}';`);
      }
      return exports.join('\n');
    },
  };
}

async function compile(binary: string, flags: string): Promise<void> {
  const { main } = await import('assemblyscript/asc');
  const partial = `${binary}.${process.pid}.wasm`;
  mkdirSync(CACHE, { recursive: true });
  const entry = join(SOURCES, 'index.ts');
  const { error, stderr } = await main([entry, '--outFile', partial, ...flags.split(' ')]);
  if (error) throw new Error(`The kernels do not compile:\n${stderr.toString()}`);
  renameSync(partial, binary);
}
