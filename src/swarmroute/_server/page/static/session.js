// The day that is open. The server holds the truth, and every change goes through `change`.

import { ask } from "./api.js";
import { notify } from "./dom.js";

const POLL_MS = 250;

/** `progress` is that of the running search, and `pending` counts the changes on their way. */
export const session = { ground: null, day: null, progress: null, pending: 0 };
export const events = new EventTarget();

let queue = Promise.resolve();
let watching = false;

export function setDay(day) {
  const known = session.day;
  if (day && day.id === known?.id && day.revision < known.revision) return;
  session.day = day;
  session.progress = null;
  events.dispatchEvent(new Event("day"));
  if (day?.running) watch();
}

/** A request about the open day. */
export function look(method, path, body, query) {
  return ask(method, `/days/${session.day.id}${path}`, body, query);
}

export async function refresh() {
  const day = await look("GET", "");
  if (day.id === session.day?.id) setDay(day);
}

/**
 * Changes take turns, each on the revision that the one before it left.
 * `first` is given the new day before the screens are.
 */
export function change(method, path, body, first) {
  const { id } = session.day;
  const done = queue.then(async () => {
    try {
      const day = await ask(method, `/days/${id}${path}`, body, {
        revision: session.day?.revision,
      });
      notify();
      first?.(day);
      if (session.day?.id === id) setDay(day);
      return day;
    } catch (error) {
      if (error.status === 409) await refresh();
      throw error;
    } finally {
      session.pending -= 1;
      document.body.classList.toggle("busy", session.pending > 0);
    }
  });
  session.pending += 1;
  document.body.classList.add("busy");
  queue = done.catch(() => {});
  return done;
}

/** As `change`, where there is no box to show an error beside. */
export function act(method, path, body) {
  return change(method, path, body).catch(complain);
}

export function complain(error) {
  notify(error.message);
}

export function go(screen) {
  location.hash = `#/${session.day.id}/${screen}`;
}

/** Takes in what another tab has done. */
export async function catchUp() {
  if (!session.day || session.pending) return;
  const { revision, running } = await look("GET", "/search");
  if (revision !== session.day?.revision || running !== session.day.running) await refresh();
}

async function watch() {
  if (watching) return;
  watching = true;
  while (session.day?.running) {
    await new Promise((resolve) => setTimeout(resolve, POLL_MS));
    if (session.day?.running) await poll().catch(complain);
  }
  watching = false;
}

async function poll() {
  const { id } = session.day;
  const progress = await look("GET", "/search");
  if (session.day?.id !== id) return;
  if (progress.running) {
    session.progress = progress;
    events.dispatchEvent(new Event("progress"));
  } else {
    await refresh();
    notify(progress.error);
  }
}
