// Adds the lessons to the page, and follows a link to a deck or to a lesson.

import { byId, make } from "./dom.js";
import { Lessons } from "./lessons.js";
import { openLink } from "./share.js";

/** @import { Page } from "./page.js" */

/** @param {Page} page */
export async function startClassroom(page) {
  const lessons = new Lessons(page, () => page.places.update({ lesson: lessons.place }));
  const button = Object.assign(make("button", "", "Lessons"), { id: "show-lessons" });
  button.onclick = () => lessons.toggle();
  byId("classroom").append(button);

  async function followLink() {
    const fields = new URLSearchParams(location.hash.slice(1));
    const deck = fields.get("deck");
    const number = fields.get("lesson");
    if (deck === null && number === null) return;
    // If the link stayed in the address, each reload would take the student from their work.
    history.replaceState(null, "", location.pathname + location.search);
    if (deck !== null) await openLink(page, deck);
    if (number !== null) await lessons.show({ number });
  }

  addEventListener("hashchange", followLink);
  const { lesson } = page.places.place;
  if (lesson) await lessons.show(lesson);
  await followLink();
}
