// Turns what an action returns into an answer that any server can send.
import { ContainerError } from '../core/index.js';
import { describeValue, invalidArgument } from '../core/internal.js';
import { cancelBody, NEVER_SENT } from './cancel.js';
import { describeStatus, isStatus, type HttpError } from './errors.js';
import { fitToSend } from './fetched.js';
import { Html } from './html.js';

/** What an action may return: text, HTML, `[data, status?]` as JSON, a Response, or nothing to pass the request on. */
export type ActionResult = string | Html | readonly [data: unknown, status?: number] | Response | undefined;

/**
 * An answer whose whole body is at hand. Node can write it without the cost of a Response and its stream. It has no
 * cookies.
 */
export class Reply {
  constructor(
    readonly status: number,
    readonly headers: Record<string, string>,
    readonly body: string | undefined,
  ) {}
}

export type Answer = Reply | Response;

const HTML = 'text/html; charset=utf-8';
const WITHOUT_BODY = [204, 205, 304];

function reply(status: number, type: string, body: string): Reply {
  return WITHOUT_BODY.includes(status)
    ? new Reply(status, {}, undefined)
    : new Reply(status, { 'content-type': type }, body);
}

/** By its tag, because Hono's Node server replaces the global class, and `fetch` goes on making the original. */
function isResponse(value: unknown): value is Response {
  return (
    (value as { [Symbol.toStringTag]?: unknown } | null)?.[Symbol.toStringTag] === 'Response' ||
    value instanceof Response
  );
}

function invalidResult(who: string, what: string, fix: string): ContainerError {
  return new ContainerError('INVALID_RESULT', `${who} returned ${what}. ${fix}`);
}

/** Turns what `who` returned into the answer. `otherwise` says what it would return `undefined` for. */
export function toAnswer(result: unknown, who: string, otherwise: string, defaultStatus = 200): Answer {
  if (typeof result === 'string') return reply(defaultStatus, 'text/plain; charset=utf-8', result);
  if (result instanceof Html) return reply(defaultStatus, HTML, result.toString());
  if (Array.isArray(result)) return fromPair(result, who, defaultStatus);
  if (!isResponse(result))
    throw invalidResult(
      who,
      describeValue(result),
      `Return [data] for JSON, a string, html\`…\`, a Response, or undefined ${otherwise}.`,
    );
  if (result.bodyUsed)
    throw invalidResult(who, 'a Response whose body has been read', 'Make a new one for each request.');
  return fitToSend(result);
}

function fromPair(pair: unknown[], who: string, defaultStatus: number): Answer {
  const [data, status = defaultStatus] = pair;
  const fix = 'Return [data] or [data, status], with a status from 200 to 599. A list is data too: [list].';
  if (pair.length === 0 || pair.length > 2) throw invalidResult(who, `an array of ${pair.length} items`, fix);
  if (!isStatus(status, 200)) throw invalidResult(who, `${describeStatus(status)} as the status`, fix);
  if (data instanceof Html) return reply(status, HTML, data.toString());
  return reply(status, 'application/json; charset=utf-8', JSON.stringify(data) ?? 'null');
}

export function toResponse(answer: Answer): Response {
  return answer instanceof Reply
    ? new Response(answer.body ?? null, { status: answer.status, headers: answer.headers })
    : answer;
}

/** Both sets of headers. Cookies add up; of any other header, the later counts. */
export function mergeHeaders(earlier: Headers, later: Headers): Headers {
  const merged = new Headers(earlier);
  for (const [name, value] of later) {
    if (name === 'set-cookie') merged.append(name, value);
    else merged.set(name, value);
  }
  return merged;
}

function headersOf({ headers }: HttpError): Headers {
  if (Symbol.iterator in headers) return new Headers(headers);
  return new Headers(
    Object.entries(headers).flatMap(([name, values]) =>
      [values].flat().map((value): [string, string] => [name, value]),
    ),
  );
}

/** The answer to an HttpError: what `renderError` made of it, or else its message as text. */
export function errorAnswer(error: HttpError, rendered?: unknown): Answer {
  const answer = toAnswer(rendered ?? error.message, 'renderError', 'to send the message as text', error.status);
  const added = headersOf(error);
  if (answer instanceof Reply && !added.has('set-cookie')) {
    return new Reply(answer.status, { ...answer.headers, ...Object.fromEntries(added) }, answer.body);
  }
  const { body, status, statusText, headers } = toResponse(answer);
  return new Response(body, { status, statusText, headers: mergeHeaders(headers, added) });
}

/** Cancels the body of an answer that will not be sent, and holds `lease` while its source cleans up. */
export function discard(answer: Answer, lease?: { hold(): { release(): void } }): void {
  if (answer instanceof Reply || answer.body === null) return;
  const held = lease?.hold();
  void cancelBody(answer.body, NEVER_SENT).then(() => held?.release());
}

/** The answer to HEAD: the headers of `answer`, and no body. */
export function withoutBody(answer: Answer): Answer {
  if (answer instanceof Reply) {
    const { status, headers, body } = answer;
    return body === undefined
      ? answer
      : new Reply(status, { ...headers, 'content-length': String(new TextEncoder().encode(body).length) }, undefined);
  }
  return new Response(null, answer);
}

/**
 * A Response that sends the client to `location`, which may be relative. The default, 303, suits the answer to a form.
 */
export function redirect(location: string, status: 301 | 302 | 303 | 307 | 308 = 303): Response {
  if (typeof location !== 'string')
    throw invalidArgument(`redirect takes a URL or a path, not ${describeValue(location)}.`);
  if (![301, 302, 303, 307, 308].includes(status))
    throw invalidArgument(`redirect takes the status 301, 302, 303, 307 or 308, not ${describeStatus(status)}.`);
  // A header holds only printable ASCII. What is escaped already stays as it is.
  return new Response(null, { status, headers: { location: location.replace(/[^!-~]+/g, encodeURIComponent) } });
}
