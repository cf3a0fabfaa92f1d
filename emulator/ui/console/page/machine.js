// The page's only way to the machine. desk.py lists the orders.
// To run with no server, hand each order to a `Desk` in `deliver`.

const session = crypto.randomUUID();

async function deliver(order) {
  let response, reply;
  try {
    response = await fetch("machine", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      keepalive: order.order === "leave", // sent as the page closes
      body: JSON.stringify(order),
    });
    reply = await response.json();
  } catch {
    throw new Error(
      "the machine does not answer; start the console command again, then press RESET",
    );
  }
  if (!response.ok) throw new Error(reply.refusal);
  return reply;
}

/** Resolves to the reply, or rejects with words for the operator. */
export function ask(order, details = {}) {
  return deliver({ order, session, ...details });
}
