// Asking the server.

export class Refused extends Error {
  /** `field` names the box of a form that is at fault, if one is. */
  constructor(message, status = 0, field = null) {
    super(message);
    Object.assign(this, { status, field });
  }
}

const UNREACHABLE =
  "swarmroute is not running, so that was not saved. Start it again, and then try once more. Your earlier work is kept.";

/** `body` is a file, or a value to send as JSON. */
export async function ask(method, path, body, query = {}) {
  const isFile = body instanceof File;
  const search = new URLSearchParams(isFile ? { ...query, name: body.name } : query);
  const response = await fetch(`/api${path}?${search}`, {
    method,
    headers: body
      ? { "Content-Type": isFile ? "application/octet-stream" : "application/json" }
      : {},
    body: isFile ? body : JSON.stringify(body),
  }).catch(() => {
    throw new Refused(UNREACHABLE);
  });
  const answer = await response.json().catch(() => null);
  if (response.ok) return answer;
  const invalid = answer?.detail?.[0];
  if (invalid?.msg) {
    throw new Refused(
      `${invalid.msg.replace("Input should", "This must")}.`,
      response.status,
      invalid.loc[1],
    );
  }
  const message =
    answer?.error ??
    "Something went wrong in swarmroute, and nothing was changed. Its log has the cause.";
  throw new Refused(message, response.status, answer?.field);
}
