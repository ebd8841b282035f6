/** Something that is said about a photo outside its file and its companions, and that does not move with it. */
export interface Annotation {
  /** Completes "Only this file has …". */
  what: string;
  /** Equal for two photos of which the same is said. Null, for what cannot be read, is equal to nothing. */
  key: string | null;
}

const MOST_CHARACTERS = 80;

/** A short quotation, on one line. */
export function quoted(text: string): string {
  const characters = [...text.replace(/[\p{Cc}\s]+/gu, ' ').trim()];
  return `“${characters.slice(0, MOST_CHARACTERS).join('')}${characters.length > MOST_CHARACTERS ? '…' : ''}”`;
}
