import { type ReactNode, useEffect, useState } from 'react';
import type { GroupFilter } from '../../core/engine/contract.ts';
import { useEngine } from '../engine/queries.ts';
import { say } from '../state/toast.ts';
import { GroupComparison } from './GroupComparison.tsx';

interface GroupOfPhotoProps {
  photo: number;
  kind: GroupFilter['kind'];
  onClose: () => void;
}

/** Compares the group that a photo is in, away from any list. It closes when the photo has no group any more. */
export function GroupOfPhoto({ photo, kind, onClose }: GroupOfPhotoProps): ReactNode {
  const { data: group, error } = useEngine('group', { photo, kind, offset: 0, limit: 60 });
  const [chosen, setChosen] = useState<number>();
  useEffect(() => {
    if (error) say(error.message, 'error');
    if (error || group === null) onClose();
  }, [group, error, onClose]);
  if (!group) return null;
  const member = chosen ?? group.members.findIndex((other) => other.photo.id === photo);
  return <GroupComparison group={group} kind={kind} member={member} onMember={setChosen} onClose={onClose} />;
}
