// The tests with real threads run the built library: `npm run build:lib` comes first.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { provideThreads } from '../../src/kernels/threads.ts';
import { serveShare } from '../../src/solvers/feti/worker.ts';
import { solve } from '../../src/index.ts';
import { plate, poisson } from '../support/meshes.ts';
import { stretchedSquare } from './support.ts';

/** Threads in name only, whose messages are copied as real ones are. `mishap` may take a request's place. */
function provideMocks(mishap = () => false) {
  const threads = [];
  const spawn = (listener) => {
    const copy = (message, transfer) => structuredClone(message, { transfer });
    const serve = serveShare((...reply) => listener.onMessage(copy(...reply)));
    const thread = { requests: 0, ended: false, end: () => (thread.ended = true) };
    const number = threads.push(thread);
    thread.post = (...request) => {
      if (!mishap(number, ++thread.requests, listener)) void serve(copy(...request));
    };
    return thread;
  };
  provideThreads({ cores: 4, spawn });
  return threads;
}

describe('with mock threads', () => {
  afterEach(() => provideThreads(undefined));

  test.each([
    ['a box', stretchedSquare(3, 5)],
    [
      'a drawn mesh',
      poisson(plate(0.06), { solver: { method: 'feti-dp', subdomains: 9, krylov: 'qmr' } }),
    ],
  ])('any number of workers gives the same bits on %s', async (_, problem) => {
    const alone = await solve(problem);
    for (const workers of [2, 5, 20]) {
      const threads = provideMocks();
      const answer = await solve({ ...problem, solver: { ...problem.solver, workers } });
      expect({ ...answer, seconds: 0 }).toEqual({ ...alone, seconds: 0 });
      expect(threads.map(({ ended }) => ended)).toEqual(Array(Math.min(workers, 9)).fill(true));
    }
  });

  test('by default only a large problem gets threads', async () => {
    const threads = provideMocks();
    await solve(stretchedSquare(4, 4));
    expect(threads).toHaveLength(0);
    await solve(stretchedSquare(12, 8, { maxIterations: 1 }));
    expect(threads).toHaveLength(2);
  });

  test.each([1, 2, 3, 20])(
    'a worker that dies at request %i ends the solve and the others',
    async (fatal) => {
      const threads = provideMocks((thread, request, listener) => {
        if (thread !== 2 || request !== fatal) return false;
        setTimeout(() => listener.onFailure('out of memory'));
        return true;
      });
      await expect(solve(stretchedSquare(3, 4, { workers: 3 }))).rejects.toThrow(
        "FETI-DP's worker 2 of 3 failed: out of memory.",
      );
      expect(threads.map(({ ended }) => ended)).toEqual([true, true, true]);
    },
  );

  test('factors that would not fit together are refused before they are made', async () => {
    const threads = provideMocks((_thread, _request, listener) => {
      listener.onMessage({ value: 3e9 });
      return true;
    });
    await expect(solve(stretchedSquare(3, 4, { workers: 2 }))).rejects.toThrow(
      /too large for memory.* at least 6.* GB/,
    );
    expect(threads).toMatchObject(Array(2).fill({ requests: 1, ended: true }));
  });

  test('data that cannot be assembled end the workers that have begun', async () => {
    const threads = provideMocks();
    const problem = stretchedSquare(3, 4, { workers: 2 });
    const equation = { ...problem.equation, source: ['1/x', 0] };
    await expect(solve({ ...problem, equation })).rejects.toThrow(/source.*not finite/);
    expect(threads).toMatchObject(Array(2).fill({ requests: 2, ended: true }));
  });

  test('an observer that throws ends the workers too', async () => {
    const threads = provideMocks();
    const onIteration = () => {
      throw new Error('enough');
    };
    await expect(solve(stretchedSquare(3, 4, { workers: 2 }), { onIteration })).rejects.toThrow(
      'enough',
    );
    expect(threads.map(({ ended }) => ended)).toEqual([true, true]);
  });
});

describe('with real threads', () => {
  /** Solves with a copy of the library, after `tamper` has had its thread's entry. The process must end by itself. */
  function solveInProcess(workers, tamper = () => {}) {
    const folder = mkdtempSync(join(tmpdir(), 'saddle-lab-'));
    onTestFinished(() => rmSync(folder, { recursive: true }));
    cpSync('dist/lib', folder, { recursive: true });
    cpSync('package.json', join(folder, 'package.json'));
    symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
    tamper(join(folder, 'subdomainThread.js'));
    const program = `
      import { solve } from './node.js';
      const problem = ${JSON.stringify(stretchedSquare(3, 4, { workers }))};
      const { state, warnings, message } = await solve(problem).catch((error) => error);
      console.log(JSON.stringify({ state, warnings, message }));`;
    const options = { cwd: folder, encoding: 'utf8', timeout: 60_000 };
    const { status, stdout } = spawnSync(
      process.execPath,
      ['--input-type=module', '-e', program],
      options,
    );
    expect(status).toBe(0);
    return JSON.parse(stdout);
  }

  test('three give the answer of one', () => {
    const alone = solveInProcess(1);
    expect(alone.warnings).toEqual([]);
    expect(solveInProcess(3)).toEqual(alone);
  });

  test.each([
    ['throw new Error("broken")', /worker \d of 2 failed: broken/],
    ['process.exit(7)', /worker \d of 2 failed: its thread ended with status 7/],
  ])('one that runs `%s` is reported', (code, message) => {
    expect(solveInProcess(2, (entry) => writeFileSync(entry, code)).message).toMatch(message);
  });

  test('without their entry the solve says that it ran on one', () => {
    expect(solveInProcess(2, rmSync).warnings).toEqual([expect.stringMatching(/No threads/)]);
  });
});
