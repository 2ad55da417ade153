/** The contract of classes that are given their container. */
import { contract, type Container, type Contract } from '../core/index.js';

/** A class with this method is given the container or scope that builds it, after its fields are injected. */
export interface ContainerAware {
  setContainer(container: Container): void;
}

export const ContainerAware: Contract<ContainerAware> = /* @__PURE__ */ contract<ContainerAware>('ContainerAware', [
  'setContainer',
]);
