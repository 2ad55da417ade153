/** The first step of every build: it gets the product of the definition. */
import type { Author } from '../model/author.js';
import type { Definition } from '../model/definition.js';
import type { Build } from './build.js';
import { handleFor } from './handle.js';
import { make } from './make.js';
import { Mode, Pending } from './pending.js';

/** Gives the product. In `Mode.Wait` it may give the `Pending` list of its arguments instead. */
export type Create = (build: Build, mode: Mode) => unknown;

export function createFor(definition: Definition): Create {
  if (definition.isValue) return takeValue;
  return definition.dependencies === undefined ? callFactory : injectDependencies;
}

function takeValue(build: Build): unknown {
  return build.definition.source;
}

function callFactory(build: Build): unknown {
  const { create, isAsync } = build.definition;
  return create!(containerFor(build, build.slot.author, isAsync));
}

export function injectDependencies(build: Build, mode: Mode): unknown {
  const { definition, slot } = build;
  const dependencies = definition.dependencies!;
  const handle = handleFor(slot, build.scope, slot.author);
  const argumentMode = mode === Mode.Wait || definition.kind === 'alias' ? mode : Mode.Inject;
  const args = new Array<unknown>(dependencies.length);
  for (let i = 0; i < args.length; i++) args[i] = handle.read(dependencies[i], argumentMode);
  return (mode === Mode.Wait && Pending.all(args)) || make(definition, args);
}

/** What a factory or an extension is given. An async one gets a handle that knows the build after an `await` too. */
export function containerFor(build: Build, author: Author | undefined, isAsync: boolean): object {
  const handle = handleFor(build.slot, build.scope, author);
  return (isAsync ? handle.derive({ build }) : handle).container;
}
