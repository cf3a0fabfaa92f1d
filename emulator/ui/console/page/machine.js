// The page's only way to the machine. desk.py lists the orders.

import { deliver } from "./delivery.js";

// Not crypto.randomUUID, which a page served by plain HTTP does not have.
const session = crypto.getRandomValues(new Uint32Array(4)).join("-");

/** Resolves to the reply, or rejects with words for the operator. */
export async function ask(order, details = {}) {
  const reply = await deliver({ order, session, ...details });
  if (reply.refusal) throw new Error(reply.refusal);
  return reply;
}

// A page that has gone must not keep a machine from those that are still open.
addEventListener("pagehide", ({ persisted }) => persisted || ask("leave").catch(() => {}));
