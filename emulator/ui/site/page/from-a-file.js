// A browser loads no modules for a page opened as a file, so this plain script says why.
if (location.protocol === "file:") {
  document.getElementById("status").textContent =
    "This page needs a web server. In its folder, run: python -m http.server";
}
