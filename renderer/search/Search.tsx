import { useQuery } from '@tanstack/react-query';
import { ImageUp } from 'lucide-react';
import type { ReactNode } from 'react';
import type { SearchResult, Status } from '../../core/engine/contract.ts';
import { Button } from '../controls/Button.tsx';
import { MOD } from '../controls/keys.ts';
import { Empty, Pending } from '../controls/Placeholder.tsx';
import { Screen } from '../controls/Screen.tsx';
import { call, searchImage } from '../engine/client.ts';
import { useStore } from '../state/store.ts';
import { QueryImage } from './QueryImage.tsx';
import { QueryPhotos } from './QueryPhotos.tsx';
import { clearSearch, pickImage, type Query, query } from './query.ts';
import { CoverageNote, ModelOffer } from './Reach.tsx';
import { Results } from './Results.tsx';
import './search.css';

const TOP = 48;

function ask({ source, region }: Query, signal: AbortSignal): Promise<SearchResult> {
  const options = { top: TOP, fold: true };
  if ('ids' in source) return call('searchPhotos', { ...options, ...source }, signal);
  if ('id' in source) return call('searchPhoto', { ...options, ...source, region }, signal);
  return searchImage(source.image, { ...options, region }, signal);
}

function Picture({ asked }: { asked: Query }): ReactNode {
  const { shown, region } = asked;
  return (
    <div className="query">
      {shown ? (
        <QueryImage shown={shown} region={region} onRegion={(part) => query.set({ ...asked, region: part })} />
      ) : (
        <div className="query-image" />
      )}
      {region ? (
        <Button onClick={() => query.set({ ...asked, region: undefined })}>Search by the whole picture</Button>
      ) : (
        <p className="quiet">Draw a box around something to find it in other photos.</p>
      )}
    </div>
  );
}

function Answer({ asked, status }: { asked: Query; status: Status }): ReactNode {
  const { serial, source, shown, region } = asked;
  // Not keyed under 'engine': a search is dear, and is not repeated each time that a scan moves the revision.
  const { data, error, refetch } = useQuery({
    queryKey: ['search', serial, region],
    queryFn: ({ signal }) => ask(asked, signal),
    gcTime: 0,
  });

  return (
    <>
      {data?.coverage && <CoverageNote coverage={data.coverage} status={status} onAgain={() => refetch()} />}
      <div className="search">
        {'ids' in source ? <QueryPhotos ids={source.ids} /> : (shown || !error) && <Picture asked={asked} />}
        {data ? (
          <Results matches={data.matches} shown={shown} together={'ids' in source} />
        ) : (
          <Pending error={error} label="Searching…" />
        )}
      </div>
    </>
  );
}

export function Search({ status }: { status: Status }): ReactNode {
  const asked = useStore(query);
  return (
    <Screen
      title="Search"
      subtitle={asked?.shown?.name}
      tools={
        asked && (
          <>
            <Button look="plain" onClick={clearSearch}>
              Clear
            </Button>
            <Button icon={ImageUp} onClick={pickImage}>
              Choose an image…
            </Button>
          </>
        )
      }
    >
      <ModelOffer status={status} />
      {!asked && status.coverage && <CoverageNote coverage={status.coverage} status={status} />}
      {asked ? (
        <Answer key={asked.serial} asked={asked} status={status} />
      ) : (
        <Empty
          icon={ImageUp}
          title="Search by image"
          text={`Drop an image anywhere in this window, or paste one with ${MOD} V. A crop or a screenshot will do.`}
        >
          <Button look="primary" onClick={pickImage}>
            Choose an image…
          </Button>
        </Empty>
      )}
    </Screen>
  );
}
