import { obtainModel, type Pass } from '../../core/describe/models.ts';
import { Network } from '../../core/describe/network.ts';

export type Figures = Record<string, number>;

const NETWORK_RUNS = 30;

/** Of the processor, which other work on the machine disturbs far less than the clock. */
export function processorMilliseconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

export async function timed<Result>(work: () => Result): Promise<[result: Awaited<Result>, milliseconds: number]> {
  const start = processorMilliseconds();
  const result = await work();
  return [result, processorMilliseconds() - start];
}

export async function milliseconds(work: () => unknown): Promise<number> {
  return (await timed(work))[1];
}

/** For one picture. */
export async function networkMilliseconds(model: string, pass: Pass): Promise<number> {
  const network = await Network.open(await obtainModel(model), false, console.error, pass);
  await network.describeGrey();
  const all = await milliseconds(async () => {
    for (let run = 0; run < NETWORK_RUNS; run++) await network.describeGrey();
  });
  return all / NETWORK_RUNS;
}
