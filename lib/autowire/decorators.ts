/** Each decorator works both as a standard one and under `experimentalDecorators`, whose arguments differ. */
import { ContainerError, type Class, type Key, type Marker as PublicMarker } from '../core/index.js';
import {
  assertKey,
  DEFINE,
  isAsyncFunction,
  isObject,
  Marker,
  metadataKey,
  type Dependency,
  type Lifetime,
} from '../core/internal.js';
import { forget } from './analysis.js';
import {
  declarationsIn,
  ownMetadata,
  type Declarations,
  type Keys,
  type Member,
  type MemberName,
} from './declarations.js';
import { defineDecorated } from './recipe.js';
import { toLifetime, type LifetimeName } from './rules.js';

/** TypeScript gives standard decorators no metadata unless this symbol exists before their class is evaluated. */
function defineMetadataSymbol(): symbol {
  if (!('metadata' in Symbol))
    Reflect.defineProperty(Symbol, 'metadata', { value: metadataKey(), writable: true, configurable: true });
  return metadataKey();
}

// The annotation has a bundler keep this call exactly when it keeps one of the decorators, which use its result.
const METADATA = /* @__PURE__ */ defineMetadataSymbol();

/** A decorator for a class, a member or, under `experimentalDecorators`, a parameter. */
export interface InjectionDecorator {
  (value: unknown, context: DecoratorContext): void;
  (target: object, member?: string | symbol, detail?: PropertyDescriptor | number): void;
}

/** A decorator for a class. */
export type LifetimeDecorator = (type: Class, context?: ClassDecoratorContext) => void;

/** Where a decorator was put. With no `member` it is on the class or its constructor. */
interface Site {
  readonly metadata: object;
  readonly member?: Pick<Member, 'name' | 'isMethod' | 'isAsync' | 'access'>;
  readonly position?: number;
}

function misplaced(decorator: string, problem: string): ContainerError {
  return new ContainerError('INVALID_DECORATOR', `@${decorator} ${problem}`);
}

function assertInjectable(decorator: string, name: MemberName, isStatic: boolean, isGetter: boolean): void {
  if (isStatic)
    throw misplaced(decorator, `cannot go on the static member ${String(name)}. Only instances are injected.`);
  if (isGetter) throw misplaced(decorator, `cannot go on the getter ${String(name)}. Put it on a setter or a field.`);
}

function standardSite(decorator: string, value: unknown, context: DecoratorContext): Site {
  const metadata = context.metadata as object | undefined;
  if (!metadata)
    throw misplaced(
      decorator,
      'needs decorator metadata. Compile with TypeScript 5.2 or later, or with experimentalDecorators.',
    );
  if (context.kind === 'class') {
    forget(value as Class);
    return { metadata };
  }
  const { name, kind, access } = context;
  assertInjectable(decorator, name, context.static, kind === 'getter');
  const isMethod = kind === 'method';
  return {
    metadata,
    member: {
      name,
      isMethod,
      isAsync: isMethod && isAsyncFunction(value),
      access: context.private ? access : undefined,
    },
  };
}

function legacySite(decorator: string, target: object, name: MemberName | undefined, detail: unknown): Site {
  const type = (typeof target === 'function' ? target : target.constructor) as Class;
  const descriptor = name === undefined ? undefined : Object.getOwnPropertyDescriptor(target, name);
  if (name !== undefined)
    assertInjectable(decorator, name, target === type, descriptor?.get !== undefined && descriptor.set === undefined);
  forget(type);
  if (!ownMetadata(type)) {
    const value = Object.create(Reflect.get(type, METADATA) ?? null);
    Object.defineProperty(type, METADATA, { value, writable: true, configurable: true });
  }
  return {
    metadata: ownMetadata(type)!,
    member: name === undefined ? undefined : { name, isMethod: typeof descriptor?.value === 'function' },
    position: typeof detail === 'number' ? detail : undefined,
  };
}

function siteOf(decorator: string, target: unknown, second: unknown, detail?: unknown): Site {
  if (isObject(second)) return standardSite(decorator, target, second as DecoratorContext);
  if (isObject(target)) return legacySite(decorator, target, second as MemberName | undefined, detail);
  throw misplaced(decorator, 'is a decorator. Write it before a class or a member.');
}

function declare({ metadata }: Site): Declarations {
  Object.assign(metadata, { [DEFINE]: defineDecorated });
  return declarationsIn(metadata);
}

/** The keys of the class or the member at `site`. */
function keysAt(site: Site): Keys {
  const declarations = declare(site);
  if (site.member === undefined) return declarations;
  const member = declarations.members.get(site.member.name) ?? { ...site.member, placed: [], isInjected: false };
  declarations.members.set(member.name, member);
  member.isInjected ||= site.position === undefined || !member.isMethod;
  return member;
}

function assertDependencies(decorator: string, keys: readonly unknown[]): void {
  const [first, second] = keys;
  const isBare =
    (isObject(second) && 'addInitializer' in second) ||
    (isObject(first) && typeof first !== 'function' && Object.hasOwn(first, 'constructor'));
  if (isBare) throw misplaced(decorator, `needs its parentheses: @${decorator}(key).`);
  for (const key of keys) if (!(key instanceof Marker)) assertKey(key);
}

/**
 * Says what to inject. On a class or a method it lists the keys of the parameters, and the method is called once the
 * instance is built. On a field, an accessor, a setter or a parameter it takes one key. With none, the emitted
 * type is used, or else the name.
 */
export function Inject(...keys: (Key | PublicMarker)[]): InjectionDecorator {
  assertDependencies('Inject', keys);
  return (target: unknown, second?: unknown, detail?: unknown) => {
    const site = siteOf('Inject', target, second, detail);
    const takesOne = site.position !== undefined || site.member?.isMethod === false;
    if (takesOne && keys.length > 1)
      throw misplaced('Inject', `takes one key on a field, a setter or a parameter, but got ${keys.length}.`);
    const declared = keysAt(site);
    if (keys.length === 0) return;
    if (site.position === undefined) declared.listed = keys as Dependency[];
    else declared.placed[site.position] ??= keys[0] as Dependency;
  };
}

/** Injects the service with this id into a field, an accessor, a setter, a parameter, or a method's first parameter. */
export function Named(id: string | symbol): InjectionDecorator {
  assertDependencies('Named', [id]);
  return (target: unknown, second?: unknown, detail?: unknown) => {
    const site = siteOf('Named', target, second, detail);
    if (!site.member && site.position === undefined) {
      throw misplaced(
        'Named',
        'cannot go on a class. List its dependencies with @Inject(...keys), or give it an id with c.set(id, TheClass).',
      );
    }
    keysAt(site).placed[site.position ?? 0] = id;
  };
}

function setLifetime(decorator: string, lifetime: Lifetime, target: unknown, second: unknown, detail: unknown): void {
  if (target === undefined && second === undefined) throw misplaced(decorator, 'takes no parentheses.');
  const site = siteOf(decorator, target, second, detail);
  if (site.member || site.position !== undefined) throw misplaced(decorator, 'goes on a class.');
  declare(site).lifetime = lifetime;
}

/** Sets the lifetime of a class and its subclasses: `'singleton'` (shared), `'prototype'` (fresh) or `'scoped'`. */
export function Scope(lifetime: LifetimeName): LifetimeDecorator {
  const chosen = toLifetime(lifetime);
  return (type, context, detail?: unknown) => setLifetime('Scope', chosen, type, context, detail);
}

/** The class is built once and shared. As the default, it serves to undo a base's lifetime or have types emitted. */
export const Singleton: LifetimeDecorator = (type, context, detail?: unknown) =>
  setLifetime('Singleton', 'shared', type, context, detail);

/** The class is built on every read. */
export const Prototype: LifetimeDecorator = (type, context, detail?: unknown) =>
  setLifetime('Prototype', 'fresh', type, context, detail);
