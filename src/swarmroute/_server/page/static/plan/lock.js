// The padlock of a route, which planning then leaves as it is.

import { iconButton } from "../dom.js";
import { act } from "../session.js";
import { canAdjust, isLocked } from "./selection.js";

export function lockButton(route) {
  const [{ number }, locked] = [route, isLocked(route)];
  const toggle = () => act("PUT", `/locks/${number}`, { locked: !locked });
  return iconButton(
    locked ? "locked" : "unlocked",
    `${locked ? "Unlock" : "Lock"} route ${number}`,
    toggle,
    { disabled: !canAdjust(), "data-key": `lock ${number}` },
  );
}
