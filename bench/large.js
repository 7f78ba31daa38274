// The papers' largest sizes in the lab itself, in a Chromium tab; and a hundred solves in a row.
import { expect } from '@playwright/test';
import { build } from 'vite';
import { reference } from '../test/page/lab.js';
import { box, datasetProblem, poissonControl } from './cases.js';
import { inLab } from './inLab.js';
import { digits } from './measure.js';

const MOST_MEGABYTES = 4e9 / 2 ** 20;
const LONGEST_SCRIPT = 1;
const PATIENCE = { timeout: 900_000 };

const SPHERE = '((x - 0.5)^2 + (y - 0.5)^2 + (z - 0.5)^2)';
const LARGEST = {
  'Erdős–Rényi': {
    ...datasetProblem('facebook', 4800),
    domain: { kind: 'erdos-renyi', vertices: 150, probability: 0.3 },
    control: { kind: 'dirichlet', on: { rule: 'random', count: 12 } },
  },
  'heat on Facebook': { ...datasetProblem('facebook', 19), time: { end: 1, steps: 10 } },
  'heat on 65³': {
    ...poissonControl(box(64, 64, 64), 1e-4),
    target: `-64*t*sin(-2*pi*${SPHERE})`,
    time: { end: 1, steps: 20, rule: 'trapezoid' },
  },
  'state bounds on 1025²': { ...reference('state-2d'), domain: box(1024, 1024) },
  'Neumann control on 129³': {
    version: 1,
    domain: box(128, 128, 128),
    control: { kind: 'neumann', on: 'all' },
    target: 'if(x > 0.5 && y < 0.5, sin(y) + z*x, 1)',
    beta: 1e-4,
    mass: 'lumped',
  },
};

/** Runs in the page, since a quick solve can be over before a click from outside lands. Gives the seconds until the page shows it. */
function cancelOnceBusy(status, cancel) {
  return new Promise((resolve, reject) => {
    let asked;
    new MutationObserver(() => {
      if (/^Cancelled/.test(status.textContent))
        requestAnimationFrame(() => resolve((performance.now() - asked) / 1000));
      else if (/^Converged/.test(status.textContent)) reject(new Error('It was not cancelled.'));
      else if (!asked && /^(Assembling|Factoring|Solving|Iteration)/.test(status.textContent)) {
        asked = performance.now();
        cancel.click();
      }
    }).observe(status, { subtree: true, childList: true, characterData: true });
  });
}

async function solveLarge(name, problem) {
  return inLab(async (lab, megabytes) => {
    const { page, status } = lab;
    const cancelling = status.evaluate(cancelOnceBusy, await lab.button('Cancel').elementHandle());
    await lab.load(problem);
    const cancelled = await cancelling;

    await page.waitForTimeout(3000);
    await page.evaluate(() => (window.pauses.length = 0));
    const started = performance.now();
    await lab.button('Solve').click();
    const shown = new Set();
    for (
      let text = '';
      !/onverged|Failed|Error/.test(text) && performance.now() - started < PATIENCE.timeout;
    ) {
      await page.waitForTimeout(250);
      shown.add((text = await status.textContent()));
    }
    const seconds = (performance.now() - started) / 1000;
    const [pauses, peak] = [await page.evaluate(() => window.pauses), await megabytes('VmHWM')];
    const [frame, script] = [0, 1].map((k) =>
      Math.max(0, ...pauses.map((pause) => pause[k] / 1000)),
    );
    const last = [...shown].at(-1);
    return {
      ...{
        case: name,
        status: last,
        seconds: digits(seconds),
        'peak MB': peak,
        'states shown': shown.size,
      },
      ...{
        'longest frame s': digits(frame, 2),
        'longest script s': digits(script, 2),
        'cancel s': digits(cancelled, 2),
      },
      met: last.startsWith('Converged') && peak < MOST_MEGABYTES && script < LONGEST_SCRIPT,
    };
  });
}

export async function largest() {
  await build({ logLevel: 'error' });
  const rows = [];
  for (const [name, problem] of Object.entries(LARGEST))
    if (RegExp(process.env.CASE ?? '').test(name)) rows.push(await solveLarge(name, problem));
  return rows;
}

/** Runs in the page. Playwright's own way to give a file holds on to the dialog, which would look like a leak. */
function dropFile(text) {
  const dataTransfer = new DataTransfer();
  dataTransfer.items.add(new File([text], 'problem.json'));
  const drop = new DragEvent('drop', { dataTransfer, bubbles: true, cancelable: true });
  document.querySelector('main').dispatchEvent(drop);
}

/** Graphs and meshes take turns, so that views come and go, and the large ones use threads. */
export async function leaks() {
  await build({ logLevel: 'error' });
  const problems = [
    datasetProblem('minnesota', 64),
    poissonControl(box(256, 256), 1e-4),
    reference('graph-heat'),
    reference('state-3d-neumann'),
  ];
  return inLab(async (lab, megabytes) => {
    const { page } = lab;
    const session = await page.context().newCDPSession(page);
    const counts = [];
    for (let solves = 1; solves <= 120; solves++) {
      const title = `solve ${solves}`;
      const problem = { ...problems[Math.floor((solves - 1) / 5) % 4], beta: 1e-3 * solves, title };
      await page.evaluate(dropFile, JSON.stringify(problem));
      await expect(lab.field('Title')).toHaveValue(title);
      await expect(lab.status).toHaveText(/^Converged/, PATIENCE);
      if (solves % 20 !== 0) continue;
      // Released memory is held for five seconds.
      await page.waitForTimeout(6000);
      await session.send('HeapProfiler.collectGarbage');
      const contexts = await page.evaluate(
        () =>
          new Set(
            window.contexts
              .map((held) => held.deref())
              .filter((context) => context && !context.isContextLost()),
          ).size,
      );
      const { usedSize, backingStorageSize } = await session.send('Runtime.getHeapUsage');
      counts.push({
        solves,
        'tab MB': await megabytes('VmRSS'),
        'heap MB': digits(usedSize / 2 ** 20),
        'arrays MB': digits(backingStorageSize / 2 ** 20),
        workers: page.workers().length,
        contexts,
      });
    }
    const [first] = counts;
    return counts.map((row) => ({
      ...row,
      met:
        row['tab MB'] <= 1.25 * first['tab MB'] &&
        row['arrays MB'] <= 1.25 * first['arrays MB'] &&
        row.workers <= first.workers &&
        row.contexts <= first.contexts,
    }));
  });
}
