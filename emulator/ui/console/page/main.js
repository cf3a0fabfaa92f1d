// Starts the page: it asks the machine what there is to show, and then builds the parts.

import { startClassroom } from "./classroom.js";
import { messageOf } from "./dom.js";
import { bindKeys } from "./keyboard.js";
import { Page } from "./page.js";
import { showTrouble } from "./panel.js";
import { request } from "./requests.js";

const hello = await request("hello").catch((failure) => {
  showTrouble(messageOf(failure));
  throw failure;
});
const page = new Page(hello);
await page.restore();
bindKeys(page);
document.body.classList.remove("starting");
for (const part of document.querySelectorAll("[inert]")) part.removeAttribute("inert");
startClassroom(page);
