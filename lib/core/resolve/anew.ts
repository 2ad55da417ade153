/** Builds that leave the slot's own service alone. They still go through its extensions and restrictions. */
import { decoratedDefinition, Definition } from '../model/definition.js';
import type { Scope, Slot } from '../registry/scope.js';
import { ContainerError } from '../support/errors.js';
import { quote } from '../support/names.js';
import type { Class } from '../types/index.js';
import { beginBuild, currentPath, markNotOwned, stackOf, noteRead, type Build } from './build.js';
import { containerFor, createFor, type Create } from './create.js';
import { handleFor } from './handle.js';
import { CustomMarker, wiringOf } from './hooks.js';
import { make } from './make.js';
import { Mode } from './pending.js';
import { recipeOf, targetOf } from './recipes.js';
import { runBuild } from './run.js';
import { homeOf } from './supply.js';
import { serviceOrPromise } from './waiting.js';

function runOnce(slot: Slot, definition: Definition, scope: Scope, mode: Mode, create = createFor(definition)): Build {
  noteRead(stackOf(scope).current, slot.key);
  const build = beginBuild(slot, definition, scope, false);
  runBuild(build, create, mode);
  return build;
}

/** Runs `definition` as if `slot` held it, and caches nothing. A factory that returns the result owns it. */
export function buildOnce(slot: Slot, definition: Definition, scope: Scope, mode: Mode): unknown {
  const reader = stackOf(scope).current;
  return serviceOrPromise(runOnce(slot, definition, scope, mode), reader, mode);
}

/** What `newInstance` does. Its result is fresh, and so nobody's to dispose. */
export function buildAnew(slot: Slot, asking: Scope, args: readonly unknown[]): unknown {
  const reader = stackOf(asking).current;
  const build = runAnew(slot, asking, args);
  markNotOwned(reader, build.wait?.pending ?? build.service);
  return serviceOrPromise(build, reader, Mode.Read);
}

function runAnew(slot: Slot, asking: Scope, args: readonly unknown[]): Build {
  const definition = recipeOf(slot);
  if (definition.isValue) {
    const message = `${quote(slot.key)} is a value, so it cannot be built again. Assign it a factory or a class.`;
    throw new ContainerError('NOT_BUILDABLE', message, { id: slot.key, path: currentPath(asking, slot.key) });
  }
  const scope = homeOf(slot, definition, asking);
  if (definition.kind === 'alias') return runOnce(slot, definition, scope, Mode.Read, targetAnew(slot, scope, args));
  if (args.length === 0) return runOnce(slot, definition, scope, Mode.Read);
  if (definition.dependencies === undefined) return runOnce(slot, definition, scope, Mode.Read, callingWith(args));
  return runOnce(slot, withArguments(slot, definition, args), scope, Mode.Read);
}

/** A new instance of an alias is a new instance of its target. An alias of a list has none, and is just read. */
function targetAnew(alias: Slot, scope: Scope, args: readonly unknown[]): Create | undefined {
  const marker = alias.definition!.source;
  if (marker instanceof CustomMarker && marker.readAnew) {
    return () => marker.readAnew!(handleFor(alias, scope, alias.author), args);
  }
  const target = targetOf(alias, scope);
  return target && (() => buildAnew(target, scope, args));
}

function callingWith(args: readonly unknown[]): Create {
  return (build) => build.definition.create!(containerFor(build, build.slot.author, build.definition.isAsync), ...args);
}

function withArguments(slot: Slot, definition: Definition, args: readonly unknown[]): Definition {
  const { kind, source, lifetime, dependencies, isAsync } = definition;
  if (kind === 'class' && definition.stated !== 'all') {
    const wired = wiringOf(slot.scope)?.completeWith(slot.definition!, slot, args);
    const completed = wired ?? decoratedDefinition(source as Class, args)?.with(lifetime);
    if (completed) return completed;
  }
  const create = (...services: unknown[]): unknown => make(definition, [...services, ...args]);
  return new Definition(
    kind,
    source,
    lifetime,
    dependencies,
    isAsync ? async (...services) => create(...services) : create,
  );
}
