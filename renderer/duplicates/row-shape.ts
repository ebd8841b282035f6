// How a group is laid out in a list of a given width. The sizes are those of duplicates.css.
import type { Group } from '../../core/engine/contract.ts';

export interface RowShape {
  compact: boolean;
  /** Cards side by side, the keeper's among them. */
  columns: number;
  pictureHeight: number;
  height: number;
  /** How many characters of a folder fit a card. */
  room: number;
}

/** `aside` is the row less its cards: the margins, the buttons and the count of the rest. */
const COMPACT = { card: 250, aside: 270, picture: 56, pictureWidth: 84, height: 71 };
/** `text` is the row less its pictures: the heading, five lines of caption and the spaces. */
const LARGE = { card: 250, text: 158 };
/** In a compact row, the keeper's caption is wider than the others by this factor. */
export const KEEPER_SHARE = 1.2;
const CHARACTER_WIDTH = 6.6;

export function rowShape(width: number, compact: boolean): RowShape {
  if (compact) {
    const columns = Math.max(2, Math.floor((width - COMPACT.aside) / COMPACT.card));
    const room = ((width - COMPACT.aside) / columns - COMPACT.pictureWidth) / CHARACTER_WIDTH;
    return { compact, columns, pictureHeight: COMPACT.picture, height: COMPACT.height, room };
  }
  const columns = Math.max(3, Math.floor(width / LARGE.card));
  // A 3:2 photo just fills its card.
  const pictureHeight = Math.round((width / columns) * 0.605);
  return { compact, columns, pictureHeight, height: pictureHeight + LARGE.text, room: LARGE.card / CHARACTER_WIDTH };
}

/** How many members have a card of their own. In a large row, the count of the rest takes a card's place. */
export function membersShown({ members, memberCount }: Group, { compact, columns }: RowShape): number {
  const room = compact || memberCount < columns ? columns - 1 : columns - 2;
  return Math.min(room, members.length);
}
