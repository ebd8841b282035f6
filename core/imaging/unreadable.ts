import { LookalikeError } from '../base/errors.ts';

/** One file cannot be read. The message is the reason shown beside its path. */
export class UnreadableError extends LookalikeError {
  override name = 'UnreadableError';
  /** The bytes are at fault, so the file is tried again only when they change. */
  readonly lasting: boolean;

  constructor(message: string, lasting = true) {
    super(message);
    this.lasting = lasting;
  }
}

/** A decoder gave up. That alone is no sign of damage: formats have variants that few programs read. */
export class UndecodableError extends UnreadableError {
  /** The reason to give instead, where the file is known to be damaged. */
  readonly ifDamaged: string;

  /** `detail` may be a decoder's own words, of which the first line is kept. */
  constructor(format: string, detail: string) {
    const cause = detail
      .trim()
      .split('\n')[0]
      .replace(/[.:\s]+$/, '');
    const fact = `The ${format.toUpperCase()} data cannot be decoded (${cause})`;
    super(`${fact}; if another program opens the file, save a copy as an ordinary JPEG or PNG to have it read.`);
    this.ifDamaged = `${fact}; restore the file from a backup.`;
  }
}
