// The lab itself in a Chromium tab, with its memory and its pauses.

import { readFileSync } from 'node:fs';
import { Lab } from '../test/page/lab.js';
import { openTab } from './chromium.js';

export async function inLab(work) {
  const { browser, page, url, close } = await openTab({});
  const session = await browser.newBrowserCDPSession();
  /** Of the tab's process, which holds its workers too. Linux only. */
  const megabytes = async (key) => {
    const { processInfo } = await session.send('SystemInfo.getProcessInfo');
    const sizes = processInfo
      .filter(({ type }) => type === 'renderer')
      .map(
        ({ id }) =>
          RegExp(`${key}:\\s*(\\d+)`).exec(readFileSync(`/proc/${id}/status`, 'utf8'))[1] / 1024,
      );
    return Math.round(Math.max(...sizes));
  };
  await page.addInitScript(() => {
    window.pauses = [];
    // A frame's own scripts are told from the rest, which without a graphics card is mostly rasterising.
    const note = ({ duration, scripts }) =>
      window.pauses.push([duration, Math.max(0, ...scripts.map((script) => script.duration))]);
    new PerformanceObserver((list) => list.getEntries().forEach(note)).observe({
      type: 'long-animation-frame',
    });
    window.contexts = [];
    const { getContext } = HTMLCanvasElement.prototype;
    HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
      const context = getContext.call(this, kind, ...rest);
      if (kind.startsWith('webgl')) window.contexts.push(new WeakRef(context));
      return context;
    };
  });
  try {
    return await work(await new Lab(page).open(url), megabytes);
  } finally {
    await close();
  }
}
