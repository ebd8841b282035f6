import type { Holding } from '../cleanup/holding.ts';
import type { Catalogue } from '../store/catalogue.ts';
import type { LibraryModel } from './model.ts';
import type { Indexes } from './search/indexes.ts';

/** Tells the user what is no failure. A `passing` note, such as that a scan is waiting, is over when that work ends. */
export type Note = (text: string, passing?: boolean) => void;

/** The open parts of a library, which every operation of the engine works on. */
export interface Context {
  directory: string;
  catalogue: Catalogue;
  model: LibraryModel;
  indexes: Indexes;
  holding: Holding;
  note: Note;
}
