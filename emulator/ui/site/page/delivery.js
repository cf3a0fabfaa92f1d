// Carries orders to the Desk in a worker, where Python runs without holding up the page.

import { byId, setText } from "./dom.js";

export const HAS_SERVER = false;

const waiting = []; // the worker answers in the order asked
let worker = null;

function startWorker() {
  const started = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  started.onmessage = ({ data: { progress, reply, failure } }) => {
    if (progress) setText(byId("status"), progress);
    else if (failure) fail(failure);
    else waiting.shift().resolve(JSON.parse(reply));
  };
  started.onerror = () => fail("the machine could not be started; reload the page");
  return started;
}

/** A Python that has failed cannot be trusted, so the next order gets a new one. */
function fail(words) {
  worker?.terminate();
  worker = null;
  for (const { reject } of waiting.splice(0)) reject(new Error(words));
}

export function deliver(order) {
  return new Promise((resolve, reject) => {
    worker ??= startWorker();
    waiting.push({ resolve, reject });
    worker.postMessage(JSON.stringify(order));
  });
}
