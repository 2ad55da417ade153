/** The `slotbox/autowire` entry point. */
export { ContainerAware } from './container-aware.js';
export { Inject, Named, Prototype, Scope, Singleton } from './decorators.js';
export { defaultContainer } from './default-container.js';
export { foreignTokens } from './foreign/tokens.js';
export { injectInto, type InjectIntoOptions } from './inject-into.js';
export { parameterNames } from './parameter-names.js';
export type { Rule } from './rules.js';
export { autowire, type AutowireOptions, type MakeOptions, type Wiring } from './wiring.js';
