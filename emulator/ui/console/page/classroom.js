// Adds a course's lessons and exercises to the page, and follows a link to a deck or to a lesson.

import { byId, make, messageOf } from "./dom.js";
import { Exercises } from "./exercises.js";
import { Lessons } from "./lessons.js";
import { request } from "./requests.js";
import { openLink } from "./share.js";

/** @import { Page } from "./page.js" */

/** @param {Page} page */
export async function startClassroom(page) {
  const course = await request("course").catch((failure) => {
    page.notify(`The lessons did not arrive: ${messageOf(failure)}`, { severity: "error" });
    return { lessons: [], exercises: [] };
  });
  new Exercises(page, course.exercises);
  const lessons = course.lessons.length ? addLessons(page, course.lessons) : null;

  async function followLink() {
    const fields = new URLSearchParams(location.hash.slice(1));
    const deck = fields.get("deck");
    const number = fields.get("lesson");
    if (deck === null && number === null) return;
    // If the link stayed in the address, each reload would take the student from their work.
    history.replaceState(null, "", location.pathname + location.search);
    if (deck !== null) await openLink(page, deck);
    if (number !== null) lessons?.show({ number });
  }

  addEventListener("hashchange", followLink);
  const { lesson } = page.places.place;
  // The place is null once a student has closed the lessons, and undefined on a first visit.
  if (lesson || (lesson === undefined && course.opensLessons)) lessons?.show(lesson ?? {});
  await followLink();
}

/**
 * @param {Page} page
 * @param {import("./lessons.js").Lesson[]} list
 */
function addLessons(page, list) {
  const lessons = new Lessons(page, list, () => page.places.update({ lesson: lessons.place }));
  const button = Object.assign(make("button", "", "Lessons"), { id: "show-lessons" });
  button.onclick = () => lessons.toggle();
  byId("classroom").append(button);
  return lessons;
}
