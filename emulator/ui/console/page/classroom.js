// What a class needs beside the machine: work that outlasts a reload, links, and the lessons.

import { byId, make } from "./dom.js";
import { Lessons } from "./lessons.js";
import { openLink, showLink } from "./share.js";
import { Store } from "./store.js";

function button(id, words, onclick) {
  return Object.assign(make("button", "", words), { id, onclick });
}

/** `room` is main.js's handle on the page. */
export async function startClassroom(room) {
  const { shelf } = room;
  const store = new Store(room);
  const lessons = new Lessons(room, () => store.keepPlace({ lesson: lessons.place }));
  const remove = button("delete-deck", "Delete", () => {
    if (shelf.deck.text.trim() && !confirm(`Delete “${shelf.deck.name}” from this browser?`)) return;
    store.forget(shelf.deck);
    shelf.remove(shelf.deck);
  });
  byId("save-deck").after(remove);
  byId("classroom").append(
    button("show-lessons", "Lessons", () => lessons.toggle()),
    button("share", "Share", () => showLink(room)),
  );

  async function followLink() {
    const fields = new URLSearchParams(location.hash.slice(1));
    if (!fields.has("deck") && !fields.has("lesson")) return;
    // Left in the address, the link would take the student from their work at each reload.
    history.replaceState(null, "", location.pathname + location.search);
    if (fields.has("deck")) await openLink(room, fields.get("deck"));
    if (fields.has("lesson")) await lessons.show({ number: fields.get("lesson") });
  }

  function keep() {
    remove.hidden = !shelf.isOwn(shelf.deck);
    store.keep();
  }

  const { lesson } = store.restore();
  document.addEventListener("workchange", keep);
  addEventListener("hashchange", followLink);
  keep();
  if (lesson) await lessons.show(lesson);
  await followLink();
}
