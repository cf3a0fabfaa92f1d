// Carries requests to the console's server. A site has site/page/delivery.js in this file's place.

export const HAS_SERVER = true;

/**
 * @param {{request: string}} message
 * @returns {Promise<any>}
 */
export async function deliver(message) {
  try {
    const response = await fetch("machine", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      keepalive: message.request === "leave", // This one is sent as the page closes.
      body: JSON.stringify(message),
    });
    return await response.json();
  } catch {
    throw new Error("the machine does not answer; check the console command, then press START");
  }
}
