import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { table } from '../catalyzer/markdown.ts';
import { lineChart } from '../plot/line-chart.ts';
import { type Curve, timeAt } from './curve.ts';
import type { Dataset } from './dataset.ts';
import { FAISS_FAST_SCAN, FAISS_HNSW, FAISS_IVF_PQ, FLANN_FOREST, FLANN_TREE, ON_BYTES } from './peers.ts';

export const BEAM = 'Tree-PQ, beam';
export const PAPER = "Tree-PQ, the paper's walk";
export const HEADLINE = 90;
export const PLOTTED: number[] = [80, 82.5, 85, 87.5, 90, 92.5, 95];

const times = (ratio: number): string => `${ratio.toPrecision(ratio < 1000 ? 3 : 4)}×`;

export function describeData({ name, base, queries }: Dataset): string {
  const [rows, asked] = [base.rows, queries.rows].map((count) => count.toLocaleString('en'));
  return `${name}: ${rows} vectors of ${base.columns} dimensions, ${asked} queries, one thread`;
}

export function speedTable(curves: Curve[], bruteForce: number): string {
  return table(
    ['index', 'build, s', `first effort past ${HEADLINE}%`, `ms at ${HEADLINE}%`, 'against brute force'],
    curves.map((curve) => {
      const point = timeAt(curve, HEADLINE);
      const speed = point
        ? [String(point.effort), point.milliseconds.toPrecision(3), times(bruteForce / point.milliseconds)]
        : ['', 'not reached', ''];
      return [
        curve.contender.name,
        Number.isNaN(curve.contender.buildSeconds) ? '' : curve.contender.buildSeconds.toFixed(1),
        ...speed,
      ];
    }),
  );
}

/** Ours against each peer that took part. */
export function ratioTable(curves: Curve[]): string {
  const named = (...names: string[]) => curves.filter(({ contender }) => names.includes(contender.name));
  const best = (...names: string[]) =>
    Math.min(...named(...names).flatMap((curve) => timeAt(curve, HEADLINE)?.milliseconds ?? []));
  const build = (name: string) => named(name)[0]?.contender.buildSeconds;
  const flann = best(FLANN_TREE, FLANN_FOREST);
  const ratios: [string, number, string][] = [
    ["The paper's walk against FLANN's best", flann / best(PAPER), 'the paper claims 2.5 to 3'],
    ["The beam against FLANN's best", flann / best(BEAM), '6 or more'],
    [`The beam against ${FAISS_IVF_PQ}`, best(FAISS_IVF_PQ) / best(BEAM), '1.5 or more'],
    [`The beam against ${FAISS_HNSW}`, best(FAISS_HNSW) / best(BEAM), ''],
    [`The beam against ${FAISS_FAST_SCAN}`, best(FAISS_FAST_SCAN) / best(BEAM), ''],
    ...[FAISS_IVF_PQ, FAISS_HNSW, FAISS_FAST_SCAN].map((peer): [string, number, string] => [
      `The beam against ${peer}${ON_BYTES}`,
      best(peer + ON_BYTES) / best(BEAM),
      '',
    ]),
    [`The beam's build time over the ${FLANN_TREE}'s`, build(BEAM) / build(FLANN_TREE), '2 or less'],
  ];
  const known = ratios.filter(([, ratio]) => Number.isFinite(ratio) && ratio > 0);
  return table(
    [`at ${HEADLINE}% precision`, 'ratio', 'aim, on SIFT'],
    known.map(([name, ratio, aim]) => [name, times(ratio), aim]),
  );
}

/** The paper's plot. Returns the file's path. */
export function plotSpeedUps(
  folder: string,
  name: string,
  title: string,
  data: Dataset,
  curves: Curve[],
  bruteForce: number,
): string {
  const series = curves.map((curve) => ({
    name: curve.contender.name,
    dashed: curve.contender.isPeer,
    points: PLOTTED.flatMap((precision) => timeAt(curve, precision) ?? []).map(
      ({ precision, milliseconds }) => [precision, bruteForce / milliseconds] as const,
    ),
  }));
  const file = join(folder, `tree-pq-${name.toLowerCase()}.svg`);
  const x = { label: 'precision@1, %', ticks: PLOTTED };
  mkdirSync(folder, { recursive: true });
  writeFileSync(
    file,
    lineChart({ title, subtitle: describeData(data), x, y: { label: 'speed-up over brute force', log: true }, series }),
  );
  return file;
}
