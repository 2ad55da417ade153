/** Node's built-in modules, where the runtime offers them. This entry point runs without them too. */

interface Runtime {
  process?: { getBuiltinModule?(name: string): unknown };
}

export function builtInModule<T>(name: string): T | undefined {
  return (globalThis as Runtime).process?.getBuiltinModule?.(name) as T | undefined;
}
