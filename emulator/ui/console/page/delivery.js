// Carries orders to the console's server. A site has site/page/delivery.js in its place.

export async function deliver(order) {
  try {
    const response = await fetch("machine", {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      keepalive: order.order === "leave", // sent as the page closes
      body: JSON.stringify(order),
    });
    return await response.json();
  } catch {
    throw new Error(
      "the machine does not answer; start the console command again, then press RESET",
    );
  }
}
