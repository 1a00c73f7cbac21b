/** Slows the page's requests to the engine, as a busy machine does. They keep their order. */

import type { Page } from '@playwright/test';

function queueRequests() {
  if (window.lag) return;
  const lag = (window.lag = { mostMs: 0, queue: Promise.resolve() });
  const post = MessagePort.prototype.postMessage;

  MessagePort.prototype.postMessage = function (...args) {
    // React schedules its work with empty messages.
    if (!args[0]) return post.apply(this, args);

    const due = performance.now() + Math.random() ** 3 * lag.mostMs;
    lag.queue = lag.queue.then(async () => {
      await new Promise((resolve) => setTimeout(resolve, due - performance.now()));
      post.apply(this, args);
    });
  };
}

/** Delays most requests a little, and a few by up to `mostMs`. */
export async function addLag(page: Page, mostMs: number) {
  await page.evaluate(queueRequests);
  await page.evaluate((mostMs) => (window.lag.mostMs = mostMs), mostMs);
}

/** The engine hears nothing new until `steps` have run. */
export async function whileEngineWaits(page: Page, steps: () => Promise<unknown>) {
  await page.evaluate(queueRequests);
  await page.evaluate(() => {
    const released = new Promise((resolve) => (window.lag.release = resolve));
    window.lag.queue = window.lag.queue.then(() => released);
  });
  await steps();
  await page.evaluate(() => window.lag.release());
}
