import type { Catalogue } from '../store/catalogue.ts';
import { type FileRecord, factsOf, modifiedAt } from '../store/files.ts';
import type { GroupRecord } from '../store/groups.ts';
import type { Group, Photo } from './contract.ts';

export function photoView(file: FileRecord): Photo {
  const { id, picture, path, online } = file;
  return { id, picture, path, online, modifiedAt: modifiedAt(file), facts: factsOf(file) };
}

/** With all its members, unless a page of them is given. */
export function groupView(catalogue: Catalogue, group: GroupRecord, offset?: number, limit?: number): Group {
  const members = catalogue.groups.members(group, offset, limit).map(({ file, copyOf, ...member }) => ({
    ...member,
    photo: photoView(catalogue.files.require(file)),
    suggested: copyOf !== null,
    copyOf: copyOf === null ? null : catalogue.files.require(copyOf).path,
  }));
  return {
    id: group.keeper,
    keeper: { photo: photoView(catalogue.files.require(group.keeper)), reason: group.reason, chosen: group.chosen },
    members,
    memberCount: catalogue.groups.memberCount(group),
    gain: group.gain,
  };
}
