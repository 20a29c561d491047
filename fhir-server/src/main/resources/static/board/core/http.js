// Requests to this server, with the session's cookie and its CSRF token.

/** A read that takes longer is as good as lost, and the page must say so. */
const READ_TIMEOUT_MS = 15_000;

/** Long enough for a write that waits its turn at a plan. */
const WRITE_TIMEOUT_MS = 30_000;

let csrf;

export function useCsrfToken(token) {
  csrf = token;
}

/** A refusal, with the server's reasons; status 0 when no answer came. */
export class Refused extends Error {
  constructor(status, reasons) {
    super(reasons.join(" "));
    this.status = status;
    this.reasons = reasons;
  }
}

/** Gives the Response of a success, and throws Refused otherwise. */
export async function send(method, url, { body, headers, patient = false } = {}) {
  const reads = method === "GET";
  let response;
  try {
    response = await fetch(url, {
      method,
      body,
      headers: {
        Accept: "application/fhir+json, application/json",
        ...(csrf && !reads && { "X-CSRF-Token": csrf }),
        ...headers,
      },
      signal: patient ? undefined : AbortSignal.timeout(reads ? READ_TIMEOUT_MS : WRITE_TIMEOUT_MS),
    });
  } catch {
    throw new Refused(0, [
      reads
        ? "The server did not answer."
        : "The server did not answer, so this may not have been saved. Check before you try again.",
    ]);
  }
  if (!response.ok) throw await refusal(response);
  return response;
}

async function refusal(response) {
  const outcome = await response.json().catch(() => ({}));
  return new Refused(
    response.status,
    reasonsOf(outcome) ?? [outcome.error ?? `The server answered ${response.status}.`],
  );
}

export function reasonsOf(outcome) {
  return outcome.issue?.map((issue) => issue.diagnostics ?? issue.details?.text ?? issue.code);
}

/** Sends and receives JSON. */
export const json = async (...request) => (await exchange(...request)).answer;

/** The same, with the texts of the `Warning` headers. The server puts no quote inside one. */
export async function exchange(method, url, body, headers) {
  const type = url.startsWith("/fhir") ? "application/fhir+json" : "application/json";
  const response = await send(method, url, {
    body: body && JSON.stringify(body),
    headers: { ...(body && { "Content-Type": type }), ...headers },
  });
  const text = await response.text();
  const quoted = (response.headers.get("Warning") ?? "").matchAll(/199 headroom "([^"]*)"/g);
  return {
    answer: text ? JSON.parse(text) : undefined,
    warnings: [...quoted].map(([, warning]) => warning),
  };
}
