/** Finds the class, function or contract behind each name in a config. */
import { Contract, describeValue, isClassSyntax, isObject, listSome, quote } from '../../core/internal.js';
import { exportAt, memberAt } from '../find-module.js';
import { labelOf, traitOf, type Trait } from '../imports.js';
import { defaultExport } from '../load-module.js';
import { withSlashes } from '../paths.js';
import { Live } from '../read/data.js';
import type { Steps } from '../steps.js';
import type { Path } from '../types.js';
import type { Model } from '../validate/model.js';
import type { Place } from '../validate/place.js';
import { Exporters, type Opened } from './exporters.js';

interface Found {
  module: Opened;
  keys: Path;
  value: unknown;
}

export interface Link extends Found {
  id: string;
  trait: Trait;
  /** For a factory that is a method, `keys` lead to its owner. `value` is the method. */
  method?: string;
}

type Role = 'class' | 'factory' | 'instanceOf' | 'value';

const WORD = String.raw`[\p{ID_Start}_$][\p{ID_Continue}$]*`;
const BARE_NAME = new RegExp(String.raw`^\\?${WORD}([.\\]${WORD})*$`, 'u');

/** The link for each place that names code, by `keyOf`. Those that fail are reported. */
export class Links {
  readonly #links = new Map<string, Link>();
  readonly #exporters: Exporters;

  private constructor(model: Model, mayTrust: boolean) {
    this.#exporters = new Exporters(model, mayTrust);
  }

  static *find(model: Model, mayTrust: boolean): Steps<Links> {
    const links = new Links(model, mayTrust);
    yield* links.#exporters.openAutoloaders();
    for (const slot of model.slots) yield* links.#add(slot.at('instanceOf'), 'instanceOf', slot.at('id').text!);
    for (const { id, kind, origin, parts, args, injections, autowire } of model.components.values()) {
      const link = kind === 'value' ? undefined : yield* links.#add(origin, kind, id);
      if (kind === 'class' && link?.trait === 'decorated' && !autowire && !args && injections.length > 0) {
        origin.report(
          `Component ${quote(id)} has both decorators and injections. ` +
            'Set "autowire" to true to apply both, or give it "new" to ignore the decorators.',
        );
      }
      for (const part of parts) if (part.kind === 'live') yield* links.#add(part.place, 'value', id);
    }
    return links;
  }

  at(place: Place): Link {
    return this.#links.get(keyOf(place))!;
  }

  /** What `place` names, unless that failed or could not be loaded here. */
  valueAt(place: Place): unknown {
    return this.#links.get(keyOf(place))?.value;
  }

  *#add(place: Place, role: Role, id: string): Steps<Link | undefined> {
    const subject = `${role === 'instanceOf' ? 'Slot' : 'Component'} ${quote(id)}`;
    const { value, text } = place;
    const found =
      value instanceof Live
        ? { module: this.#exporters.config(place.file), keys: value.path, value: value.value }
        : text === undefined
          ? undefined
          : BARE_NAME.test(text)
            ? this.#byName(text, place, subject)
            : yield* this.#byModule(text, place, subject);
    if (found === undefined) return undefined;
    const misfit = found.module.isUnchecked ? undefined : misfitOf(found.value, role);
    if (misfit) return place.report(`${subject}: ${text === undefined ? `its ${role}` : quote(text)} ${misfit}`);
    const link: Link = {
      ...found,
      id,
      trait: found.module.isUnchecked && role === 'class' ? 'class' : traitOf(found.value),
    };
    if (role === 'factory' && text && found.keys.length > 1)
      Object.assign(link, { keys: found.keys.slice(0, -1), method: found.keys.at(-1) });
    this.#links.set(keyOf(place), link);
    return link;
  }

  *#byModule(text: string, place: Place, subject: string): Steps<Found | undefined> {
    // A # at the start belongs to a package's own imports, and one before a slash to a folder's name.
    const [, specifier, name = 'default'] = /^(.+)#([^#/]*)$/s.exec(text) ?? [text, text];
    const module = yield* this.#exporters.open(specifier, place, subject);
    if (module === undefined) return undefined;
    const keys = name.split(/[.\\]/);
    const found = module.isUnchecked ? { module, keys, value: undefined } : findIn(module, keys);
    if (found) return found;
    const names = namesIn(module.exports, keys);
    const advice =
      place.file.problems.suggest(name, names) || (names.length > 0 ? `It has ${listSome(names, 8, quote)}.` : '');
    const missing = name === 'default' ? 'default export' : `export ${quote(name)}`;
    return place.report(`${subject}: ${quote(specifier)} has no ${missing}. ${advice}`);
  }

  #byName(text: string, place: Place, subject: string): Found | undefined {
    const keys = text.replace(/^\\/, '').split(/[.\\]/);
    const groups = this.#exporters.autoloadersFor(place.file);
    for (const group of groups) {
      const matches = group.flatMap((module) => (module && findIn(module, keys)) ?? []);
      const rival = matches.find(({ value }) => value !== matches[0].value);
      if (rival)
        return place.report(
          `${subject}: both ${labelOf(matches[0].module.name)} and ${labelOf(rival.module.name)} export ` +
            `${quote(text)}. Name one, as in "./file.js#${keys.join('.')}".`,
        );
      if (matches.length > 0) return matches[0];
    }
    const modules = groups.flat();
    // The one that failed has been reported, and may well have the name.
    if (modules.includes(undefined)) return undefined;
    const unchecked = modules.filter((module) => module!.isUnchecked);
    if (unchecked.length === 1) return { module: unchecked[0]!, keys, value: undefined };
    if (unchecked.length > 1)
      return place.report(
        `${subject}: ${quote(text)} cannot be looked up without a TypeScript loader. ` +
          'Run Node with one, or name the file.',
      );
    const advice =
      place.file.problems.suggest(
        keys.join('.'),
        modules.flatMap((module) => namesIn(module!.exports, keys)),
      ) ||
      (/\.[cm]?[jt]s$/.test(text)
        ? `Did you mean ${quote(`./${withSlashes(text)}`)}?`
        : `List its file in "compiler.autoloaders", or write "./file.js#${keys.join('.')}". ` +
          `A package's default export is "${text}#default".`);
    return place.report(`${subject}: no autoloader exports ${quote(text)}. ${advice}`);
  }
}

function keyOf({ file, path }: Place): string {
  return JSON.stringify([file.name, path]);
}

/** A name may also be one export with dots or backslashes in it, a member of the default export, or its own name. */
function findIn(module: Opened, keys: string[]): Found | undefined {
  const main = defaultExport(module.exports);
  const candidates = [keys, [keys.join('.')], [keys.join('\\')]];
  if (typeof main !== 'function') candidates.push(['default', ...keys]);
  else if (main.name === keys[0]) candidates.push(['default', ...keys.slice(1)]);
  for (const candidate of candidates) {
    const value = exportAt(module.exports, candidate);
    if (value !== undefined) return { module, keys: candidate, value };
  }
  return undefined;
}

/** The names that a mistaken one may have meant: those next to it, and the exports with their members. */
function namesIn(exports: unknown, keys: string[]): string[] {
  const membersOf = (value: unknown): string[] =>
    (isObject(value) ? Object.getOwnPropertyNames(value) : []).filter(
      (name) => !['length', 'name', 'prototype', 'arguments', 'caller', '__esModule'].includes(name),
    );
  const owner = keys.slice(0, -1);
  const siblings =
    owner.length > 0 ? membersOf(exportAt(exports, owner)).map((name) => [...owner, name].join('.')) : [];
  if (siblings.length > 0) return siblings;
  const main = defaultExport(exports);
  const names = [...membersOf(exports), ...(typeof main === 'function' && main.name ? [main.name] : [])];
  return owner.length === 0
    ? names
    : names.flatMap((name) => [name, ...membersOf(memberAt(exports, [name])).map((member) => `${name}.${member}`)]);
}

function isConstructor(value: unknown): boolean {
  try {
    // The third argument must be a constructor, and is not run.
    Reflect.construct(Object, [], value as ObjectConstructor);
    return true;
  } catch {
    return false;
  }
}

/** Why `value` cannot serve in `role`, if it cannot. */
function misfitOf(value: unknown, role: Role): string | undefined {
  const found = `is ${describeValue(value)}`;
  if (role === 'class' && !isConstructor(value)) {
    const advice =
      typeof value === 'function' ? 'Use "factory" for a function.' : 'Name a class, as in "./file.js#Export".';
    return `${found}, not a class. ${advice}`;
  }
  if (role === 'factory' && typeof value !== 'function')
    return `${found}, not a function. Name one, as in "./file.js#create".`;
  if (role === 'factory' && isClassSyntax(value)) return 'is a class. Use "class" for it, or name a static method.';
  if (role !== 'instanceOf' || isConstructor(value)) return undefined;
  if (!(value instanceof Contract)) return `${found}, not a class or a contract.`;
  return value.shape
    ? undefined
    : 'is a contract with no shape to test. Pass contract() a list of member names or a predicate.';
}
