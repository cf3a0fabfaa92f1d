// Says why a site does not start. building.py puts this script into index.html, with the name of
// the version's folder and a list of that folder's files.
{
  const { version = "", files = "" } = document.currentScript?.dataset ?? {};
  /** A browser refuses a script or a style sheet that the host serves under any other type. */
  const types = new Map([
    ["js", "javascript"],
    ["css", "css"],
  ]);

  /** @param {string} words */
  const say = (words) => {
    if (document.getElementById("site-trouble")) return;
    const banner = Object.assign(document.createElement("p"), { id: "site-trouble" });
    Object.assign(banner, { role: "alert", textContent: words });
    banner.style.cssText =
      "position: fixed; inset: auto 0 0; z-index: 9; margin: 0; padding: 1em;" +
      "background: #b3261e; color: #fff; overflow-wrap: anywhere";
    const show = () => {
      document.body.append(banner);
      const status = document.getElementById("status");
      if (status) status.textContent = words;
    };
    if (document.readyState === "loading") addEventListener("DOMContentLoaded", show);
    else show();
  };

  /** @param {string} name */
  const faultOf = async (name) => {
    const path = `${version}/${name}`;
    const reply = await fetch(path, { method: "HEAD", cache: "no-store" }).catch(() => null);
    if (!reply) return `The file ${path} did not arrive. Check the connection, and reload.`;
    const type = reply.headers.get("Content-Type") ?? "no type";
    // Some hosts send a web page, with no error, in place of a file that they do not have.
    if (!reply.ok || type.includes("html")) {
      return `This site's file ${path} is missing. Copy the whole site to the host again.`;
    }
    const wanted = types.get(name.split(".").pop() ?? "");
    if (!wanted || type.includes(wanted)) return "";
    return `The host serves ${path} as ${type}, but a browser needs it as text/${wanted}.`;
  };

  /** A cached index.html may belong to a build that the host has since replaced. */
  const reloadIfReplaced = async () => {
    const [visit] = performance.getEntriesByType("navigation");
    if (/** @type {PerformanceNavigationTiming} */ (visit)?.type === "reload") return false;
    const reply = await fetch(location.pathname, { cache: "no-cache" }).catch(() => null);
    const current = /data-version="(v-\w+)"/.exec((await reply?.text()) ?? "")?.[1] ?? version;
    if (current !== version) location.reload();
    return current !== version;
  };

  if (location.protocol === "file:") {
    say("This page needs a web server. In its folder, run: python -m http.server");
  } else {
    const isReplaced = reloadIfReplaced();
    let isLooking = false;
    const findFault = async () => {
      if (isLooking) return;
      isLooking = true;
      if (await isReplaced) return;
      const faults = await Promise.all(files.split(" ").map(faultOf));
      const fault = faults.find(Boolean);
      isLooking = false;
      if (fault && !(await reloadIfReplaced())) say(fault);
    };
    const isFile = (/** @type {unknown} */ target) =>
      target instanceof HTMLScriptElement || target instanceof HTMLLinkElement;
    addEventListener("error", ({ target }) => isFile(target) && findFault(), true);
    addEventListener("workerfailure", findFault);
    // Chromium ignores a style sheet of the wrong type, and reports no error.
    addEventListener("load", () => {
      if ([...document.styleSheets].some((sheet) => !sheet.cssRules.length)) findFault();
    });
  }
}
