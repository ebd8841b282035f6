import { Fragment, type ReactNode } from 'react';
import type { PlacePart } from '../words/places.ts';

/** A folder, with the steps that tell it from the others brought out. */
export function Place({ parts }: { parts: PlacePart[] }): ReactNode {
  return parts.map(({ text, differs }, at) => (
    <Fragment key={at}>
      {at > 0 && ' › '}
      {differs ? <mark>{text}</mark> : text}
    </Fragment>
  ));
}
