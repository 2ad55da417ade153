/** Where a config comes from: a file or an object. */
import path from 'node:path';
import { openExports, openFile, type Document } from './read/document.js';
import type { Steps } from './steps.js';

/** The main config of one build. It opens each file at most once, so that what is fingerprinted is what is compiled. */
export class Origin {
  #document: Document | undefined;

  /** @param name The file's name in `folder`, or empty for a config object. */
  private constructor(
    readonly folder: string,
    readonly name: string,
  ) {}

  static ofFile(file: string): Origin {
    return new Origin(path.dirname(file), path.basename(file));
  }

  static ofObject(config: object, folder: string): Origin {
    const origin = new Origin(folder, '');
    origin.#document = openExports(config);
    return origin;
  }

  get path(): string {
    return path.join(this.folder, this.name);
  }

  /** What tells a config object from others in the same folder. Empty for a file, whose name does that. */
  get mark(): string {
    return this.name ? '' : `#${this.#document!.fingerprint}`;
  }

  /** Opens the main config, or another file by its name relative to the main one's folder. */
  *open(name = this.name): Steps<Document> {
    if (name !== this.name) return yield* openFile(path.resolve(this.folder, name));
    return (this.#document ??= yield* openFile(this.path));
  }
}
