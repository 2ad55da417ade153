/** What decorators have said of a class. It is kept by its own metadata, so a subclass never changes its parent's. */
import type { Class } from '../core/index.js';
import { metadataKey, type Dependency, type Lifetime } from '../core/internal.js';

export type MemberName = string | symbol;

/** What is declared for a list of parameters, or for the one value of a field. */
export interface Keys {
  /** From `@Inject(...keys)` on the class or the member. */
  listed?: readonly Dependency[];
  /** From `@Named`, and from decorators on parameters. It has holes, and wins over `listed`. */
  readonly placed: Dependency[];
}

export interface Member extends Keys {
  readonly name: MemberName;
  readonly isMethod: boolean;
  readonly isAsync?: boolean;
  /** False for a method with decorators only on its parameters. `wiring.call` uses those; building does not call it. */
  isInjected: boolean;
  /** The only way to reach a `#private` member. */
  readonly access?: { get?(instance: unknown): unknown; set?(instance: unknown, value: unknown): void };
}

export interface Declarations extends Keys {
  lifetime?: Lifetime;
  readonly members: Map<MemberName, Member>;
}

const byMetadata = /* @__PURE__ */ new WeakMap<object, Declarations>();

export function declarationsIn(metadata: object): Declarations {
  let declarations = byMetadata.get(metadata);
  if (declarations === undefined) byMetadata.set(metadata, (declarations = { placed: [], members: new Map() }));
  return declarations;
}

export function ownMetadata(type: Class): object | undefined {
  return Object.getOwnPropertyDescriptor(type, metadataKey())?.value;
}

export function ownDeclarations(type: Class): Declarations | undefined {
  return byMetadata.get(ownMetadata(type)!);
}

/** The decorated members of a class, its bases' first. One that is decorated again replaces the inherited one. */
export function membersOf(lineage: readonly Class[]): Member[] {
  const members = new Map<MemberName | Member, Member>();
  for (const type of [...lineage].reverse()) {
    for (const member of ownDeclarations(type)?.members.values() ?? [])
      members.set(member.access ? member : member.name, member);
  }
  return [...members.values()];
}
