// A pool of child processes that decode pictures and run the network, so that a decoder that crashes or hangs
// costs one file, and the engine never loads sharp.
import { availableParallelism, totalmem } from 'node:os';
import { LookalikeError } from '../base/errors.ts';
import { scriptPath } from '../base/package.ts';
import type { Region } from '../base/picture.ts';
import { MAX_SECONDS } from '../imaging/limits.ts';
import { UnreadableError } from '../imaging/unreadable.ts';
import type { Subject, Verdict } from '../match/verdict.ts';
import { type Death, DescriberProcess, type ProcessOptions, type Ticket } from './describer-process.ts';
import type { Description, Failure, Job, Jobs, Rendering, Source } from './jobs.ts';
import type { ObtainedModel } from './model-spec.ts';

export type { Description, Rendering, Source } from './jobs.ts';

export interface DescriberOptions {
  /** Called when the first picture is to be described, and again only if it failed. */
  model: () => Promise<ObtainedModel>;
  accelerator?: boolean;
  onNote?: (note: string) => void;
  count?: number;
  /** The module that each process runs. */
  script?: string;
}

export interface Priority {
  /** Jumps the queue: somebody is waiting at the screen. */
  urgent?: boolean;
}

/** With a second job in hand, a describer reads ahead, and does not idle while the engine is busy. */
const JOBS_IN_HAND = 2;
/** Twice what one takes, so that a laptop with many cores keeps half of its memory. */
const MEMORY_PER_DESCRIBER = 2 ** 30;

function errorOf({ kind, message }: Failure): Error {
  return kind === 'other' ? new LookalikeError(message) : new UnreadableError(message, kind === 'lasting');
}

function blame({ hung, stage, cause }: Death): Error {
  if (stage === 'starting') {
    const what = hung ? 'no answer' : cause;
    return new LookalikeError(
      `The process that reads photos cannot start (${what}); free some memory, or reinstall Lookalike.`,
    );
  }
  if (stage === 'reading')
    return new UnreadableError('The drive did not deliver the file; it will be tried again.', false);
  const fault = hung ? `took longer than the limit of ${MAX_SECONDS} seconds` : `crashed the decoder (${cause})`;
  return new UnreadableError(`The file ${fault}; save it again from another program to have it read.`, true);
}

export class Describers {
  readonly count: number;
  private readonly options: DescriberOptions;
  private readonly launch: ProcessOptions;
  private readonly processes = new Set<DescriberProcess>();
  private readonly urgent: Ticket[] = [];
  private readonly waiting: Ticket[] = [];
  private readonly noted = new Set<string>();
  private model: Promise<ObtainedModel> | undefined;
  private closed = false;

  constructor(options: DescriberOptions) {
    const { accelerator = false, script = scriptPath('core/describe/describer') } = options;
    const memory = Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
    this.count = Math.max(
      1,
      options.count ?? Math.min(availableParallelism(), Math.ceil(memory / MEMORY_PER_DESCRIBER)),
    );
    this.options = options;
    this.launch = { script, accelerator };
  }

  /** Rejects with an `UnreadableError` when the file is at fault; any other error concerns every file. */
  async describe(source: Source, { region, urgent }: { region?: Region } & Priority = {}): Promise<Description> {
    return this.run({ kind: 'describe', model: await this.obtainModel(), source, region }, urgent);
  }

  /** The descriptor of a random edit of the picture, for training. */
  async describeEdit(thumbnail: Uint8Array, seed: number, { urgent }: Priority = {}): Promise<Float32Array> {
    return this.run({ kind: 'describeEdit', model: await this.obtainModel(), thumbnail, seed }, urgent);
  }

  verify(subject: Subject, others: Subject[], { urgent }: Priority = {}): Promise<(Verdict | null)[]> {
    return this.run({ kind: 'verify', subject, others }, urgent);
  }

  /** The picture, upright, in a format that a browser shows. */
  render(source: Source, maxSide: number, { urgent }: Priority = {}): Promise<Rendering> {
    return this.run({ kind: 'render', source, maxSide }, urgent);
  }

  /** Starts the processes and loads the network ahead of the first picture, which will meet any failure again. */
  warm(): void {
    const cold: DescriberProcess[] = [];
    while (!this.closed && this.processes.size < this.count) cold.push(this.start());
    const ignore = (): void => {};
    this.obtainModel().then((model) => {
      for (const describer of cold.filter((started) => this.processes.has(started))) {
        describer.send({ job: { kind: 'warm', model }, deaths: 0, resolve: ignore, reject: ignore });
      }
    }, ignore);
  }

  /** Ends the processes at once. Jobs that are not done are rejected. */
  async close(): Promise<void> {
    this.closed = true;
    const processes = [...this.processes];
    for (const describer of processes) describer.kill();
    await Promise.all(processes.map(({ exited }) => exited));
    this.dispatch();
  }

  private obtainModel(): Promise<ObtainedModel> {
    this.model ??= this.options.model().catch((error: unknown) => {
      this.model = undefined;
      throw error;
    });
    return this.model;
  }

  private run<Kind extends keyof Jobs>(job: Job & { kind: Kind }, urgent = false): Promise<Jobs[Kind]['result']> {
    return new Promise((resolve, reject) => {
      (urgent ? this.urgent : this.waiting).push({ job, deaths: 0, resolve: resolve as Ticket['resolve'], reject });
      this.dispatch();
    });
  }

  private dispatch(): void {
    for (;;) {
      const queue = this.urgent.length > 0 ? this.urgent : this.waiting;
      if (queue.length === 0) return;
      if (this.closed) {
        queue.shift()?.reject(new LookalikeError('Lookalike is closing; run the command again to finish.'));
        continue;
      }
      const describer = this.leastBusy();
      if (!describer) return;
      describer.send(queue.shift() as Ticket);
    }
  }

  private leastBusy(): DescriberProcess | undefined {
    const [best] = [...this.processes].sort((a, b) => a.tickets.length - b.tickets.length);
    if (best?.tickets.length === 0) return best;
    if (this.processes.size < this.count) return this.start();
    return best.tickets.length < JOBS_IN_HAND ? best : undefined;
  }

  private start(): DescriberProcess {
    const { accelerator } = this.launch;
    const describer: DescriberProcess = new DescriberProcess(this.launch, {
      onNote: (note) => this.note(note),
      onAnswer: (ticket, answer) => {
        this.dispatch();
        if ('result' in answer) ticket.resolve(answer.result);
        else ticket.reject(errorOf(answer.failure));
      },
      onDeath: (death, tickets) => {
        this.processes.delete(describer);
        this.recover(death, tickets, accelerator);
        this.dispatch();
      },
    });
    this.processes.add(describer);
    return describer;
  }

  private recover(death: Death, tickets: Ticket[], accelerated: boolean): void {
    const [current] = tickets;
    if (current && !this.closed) {
      if (accelerated) {
        this.launch.accelerator = false;
        this.note('A process that used the accelerator failed, so the CPU runs the model from here on.');
      } else if (death.hung || ++current.deaths > 1) {
        // One crash may have come from outside, or from an earlier file; a second is this file's own.
        tickets.shift()?.reject(blame(death));
      }
    }
    this.urgent.unshift(...tickets);
  }

  /** Every describer meets the same trouble, and the user should hear of it once. */
  private note(note: string): void {
    if (!this.noted.has(note)) this.options.onNote?.(note);
    this.noted.add(note);
  }
}
