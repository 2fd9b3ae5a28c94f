// Figures, and the difference between two plans, as the server has put them in words.

import { h, warning } from "../dom.js";

const MOST_BROKEN = 3;

export function figures(look, some) {
  return h(
    `dl.${look}`,
    some.map(({ title, value, tone }) => h("div", h("dt", title), h(`dd.${tone}`, value))),
  );
}

export function difference({ figures: some, broken }) {
  const more = broken.length - MOST_BROKEN;
  return [
    figures("difference", some),
    broken.slice(0, MOST_BROKEN).map(warning),
    more > 0 && h("p.hint", `And ${more} more.`),
  ];
}
