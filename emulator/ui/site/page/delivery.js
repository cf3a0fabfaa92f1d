// Carries requests to the Dispatcher in a worker, where Python runs without holding up the page.

export const HAS_SERVER = false;

/**
 * The requests that have no reply yet. The worker answers them in the order that they were sent.
 * @type {{resolve: (reply: any) => void, reject: (failure: Error) => void}[]}
 */
const waiting = [];
/**
 * The worker starts at once, so that it loads Pyodide while the page's other scripts arrive.
 * @type {Worker | null}
 */
let worker = startWorker();

function startWorker() {
  const started = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  started.onmessage = ({ data: { progress, reply, failure } }) => {
    if (progress) showProgress(progress);
    else if (failure) fail(failure);
    else waiting.shift()?.resolve(JSON.parse(reply));
  };
  started.onerror = () => fail("the machine could not be started; reload the page");
  return started;
}

/** @param {string} words */
function showProgress(words) {
  const status = document.getElementById("status");
  if (status) status.textContent = words;
}

/**
 * A Python that has failed cannot be trusted, so the next request gets a new one.
 * @param {string} words
 */
function fail(words) {
  worker?.terminate();
  worker = null;
  for (const { reject } of waiting.splice(0)) reject(new Error(words));
  dispatchEvent(new Event("workerfailure")); // watchdog.js then looks for a file that is at fault.
}

/**
 * Send a request, and resolve to its reply.
 * @param {object} message
 * @returns {Promise<any>}
 */
export function deliver(message) {
  return new Promise((resolve, reject) => {
    worker ??= startWorker();
    waiting.push({ resolve, reject });
    worker.postMessage(JSON.stringify(message));
  });
}
