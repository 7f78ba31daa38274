// The wait that a user feels: from a change of β in the lab until its answer stands on the page.

import { build } from 'vite';
import { bounded, distributed, jittered } from '../test/support/everyday.js';
import { inLab } from './inLab.js';
import { digits, firstSolve, median } from './measure.js';

const BETAS = [2e-4, 5e-4, 1e-3, 3e-4, 1e-4, 5e-5, 2e-5];
const MOST_RATIO = 1.3;
const LONGEST_SCRIPT_MILLISECONDS = 100;
/** Long enough for the estimate of the error to start, since that is a part of what follows a change. */
const REST_MILLISECONDS = 2500;

/** Runs in the page. Gives the seconds until the first cost for the new β is shown, with its picture. */
function change([slider, beta]) {
  const cost = () => document.querySelector('[data-testid=cost]').textContent;
  const before = cost();
  const started = performance.now();
  Object.getOwnPropertyDescriptor(HTMLInputElement.prototype, 'value').set.call(
    slider,
    Math.log10(beta),
  );
  slider.dispatchEvent(new Event('input', { bubbles: true }));
  return new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (cost() === before || !/\d/.test(cost())) return;
      observer.disconnect();
      resolve((performance.now() - started) / 1000);
    });
    observer.observe(document.body, { subtree: true, childList: true, characterData: true });
  });
}

function measure(name, problem) {
  const solve = median([0, 1, 2].map(() => firstSolve(problem).seconds));
  return inLab(async (lab) => {
    const { page } = lab;
    await lab.load(problem);
    await page.waitForTimeout(2 * REST_MILLISECONDS);
    await lab.solved();
    const slider = await page.getByLabel('Control cost slider').elementHandle();
    await page.evaluate(() => (window.pauses.length = 0));
    const waits = [];
    for (const beta of BETAS) {
      waits.push(await page.evaluate(change, [slider, beta]));
      await page.waitForTimeout(REST_MILLISECONDS);
    }
    const script = Math.max(0, ...(await page.evaluate(() => window.pauses)).map(([, own]) => own));
    const ratio = median(waits) / solve;
    return {
      case: name,
      'solve s': digits(solve, 2),
      'wait s': digits(median(waits), 2),
      ratio: digits(ratio, 2),
      'longest script ms': Math.round(script),
      met: ratio <= MOST_RATIO && script <= LONGEST_SCRIPT_MILLISECONDS,
    };
  });
}

export async function wait() {
  await build({ logLevel: 'error' });
  const mesh = jittered(260, 2);
  return [
    await measure('67,600 points', distributed(mesh)),
    await measure('with bounds', bounded(mesh)),
  ];
}
