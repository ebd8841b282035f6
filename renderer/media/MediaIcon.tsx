import { FileImage, FilePenLine, Film, type LucideIcon } from 'lucide-react';
import type { ReactNode } from 'react';
import type { MediaKind } from '../../core/engine/contract.ts';

const ICONS: Record<MediaKind, LucideIcon> = { video: Film, project: FilePenLine, picture: FileImage };

/** In place of the thumbnail of a file that is compared by its bytes alone. */
export function MediaIcon({ kind }: { kind: MediaKind }): ReactNode {
  const Icon = ICONS[kind];
  return (
    <span className="thumbnail missing">
      <Icon />
    </span>
  );
}
