/** Work that repeats for as long as a view is open. */

/**
 * Runs the task again and again while the page is visible, never twice at once. A failure only
 * waits for the next turn: the connection banner is what reports it.
 * @param {number} pauseMillis
 * @param {AbortSignal} signal
 * @param {() => Promise<unknown>} task
 */
export async function poll(pauseMillis, signal, task) {
  while (!signal.aborted) {
    if (!document.hidden) {
      await task().catch(() => undefined);
    }
    await new Promise((resume) => setTimeout(resume, pauseMillis));
  }
}

/**
 * @param {AbortSignal} signal
 * @param {(elapsedMillis: number) => void} draw
 */
export function everyFrame(signal, draw) {
  let before = performance.now();
  requestAnimationFrame(function frame(time) {
    if (!signal.aborted) {
      draw(Math.max(0, time - before));
      before = time;
      requestAnimationFrame(frame);
    }
  });
}

/**
 * Wraps a load so that requests for it never overlap or crowd: those made meanwhile lead to one
 * more load. A load that fails is reported and tried again.
 * @param {AbortSignal} signal
 * @param {() => Promise<unknown>} load
 * @param {(error: unknown) => void} [failed]
 */
export function reloader(signal, load, failed = () => undefined) {
  let wanted = false;
  let running = false;
  return async () => {
    wanted = true;
    while (wanted && !running && !signal.aborted) {
      wanted = false;
      running = true;
      await load().catch((error) => {
        wanted = true;
        failed(error);
      });
      await new Promise((resume) => setTimeout(resume, wanted ? 2000 : 300));
      running = false;
    }
  };
}
