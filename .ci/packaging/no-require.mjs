// Stands in for Node's `module` in the packages that vendor.js copies.
export function createRequire() {
  return undefined;
}
