// Sends requests to the machine. dispatcher.py lists them, with their fields and replies.

import { deliver } from "./delivery.js";

/** Returns a random name. A page that is served by plain HTTP has no crypto.randomUUID. */
export const randomName = () => crypto.getRandomValues(new Uint32Array(4)).join("-");

const session = randomName();

/** The request arrived, and was refused. Any other error means that it may not have arrived. */
export class Refusal extends Error {
  /** @param {{refusal: string, reason?: string}} reply */
  constructor({ refusal, reason }) {
    super(refusal);
    this.reason = reason;
  }
}

/**
 * Resolves to the reply, or rejects with an error whose message is written for the user.
 * @param {string} kind
 * @param {object} fields
 * @returns {Promise<any>}
 */
export async function request(kind, fields = {}) {
  const message = { request: kind, session, ...fields };
  const reply = await deliver(message);
  if (reply.refusal) throw new Refusal(reply);
  return reply;
}

// The server holds only a few machines, so a page that is closing gives its own up.
addEventListener("pagehide", ({ persisted }) => persisted || request("leave").catch(() => {}));
