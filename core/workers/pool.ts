// Workers that share a queue. One that crashes or hangs costs one task, and another is started in its place.
import type { Answer } from './protocol.ts';
import { type Death, type Launch, type Order, Worker } from './worker.ts';

export interface PoolOptions extends Launch {
  count: number;
  /** Workers get these `args` until one dies on a task. The user is then told the `note`. */
  risky?: { args: string[]; note: string };
  onNote?: (note: string) => void;
}

export type Outcome = Answer | { death: Death } | { closed: true };

interface Ticket extends Order {
  /** How many workers have died on it. */
  deaths: number;
  settle(outcome: Outcome): void;
}

/** With a second task in hand, a worker reads ahead, and does not idle while the engine is busy. */
const TASKS_IN_HAND = 2;

export class Pool {
  private readonly options: PoolOptions;
  private readonly workers = new Set<Worker<Ticket>>();
  private readonly urgent: Ticket[] = [];
  private readonly waiting: Ticket[] = [];
  private readonly noted = new Set<string>();
  private closed = false;

  constructor(options: PoolOptions) {
    this.options = { ...options };
  }

  run(task: object, { urgent = false, allowance = 1 } = {}): Promise<Outcome> {
    return new Promise((settle) => {
      (urgent ? this.urgent : this.waiting).push({ task, allowance, deaths: 0, settle });
      this.dispatch();
    });
  }

  /** Starts the missing workers. */
  fill(): void {
    while (!this.closed && this.workers.size < this.options.count) this.start();
  }

  /** Gives each idle worker this task once it is known, starting the missing ones. Its outcome is ignored. */
  async warm(first: Promise<object>): Promise<void> {
    this.fill();
    const cold = [...this.workers].filter(({ tickets }) => tickets.length === 0);
    const task = await first;
    for (const worker of cold) if (this.workers.has(worker)) worker.send({ task, deaths: 0, settle: () => {} });
  }

  /** Ends the workers at once, and with them the tasks that are not done. */
  async close(): Promise<void> {
    this.closed = true;
    const workers = [...this.workers];
    for (const worker of workers) worker.kill();
    await Promise.all(workers.map(({ exited }) => exited));
    this.dispatch();
  }

  private dispatch(): void {
    if (this.closed)
      for (const { settle } of [...this.urgent.splice(0), ...this.waiting.splice(0)]) settle({ closed: true });
    for (;;) {
      const queue = this.urgent.length > 0 ? this.urgent : this.waiting;
      const worker = queue.length > 0 && this.leastBusy();
      if (!worker) return;
      worker.send(queue.shift() as Ticket);
    }
  }

  private leastBusy(): Worker<Ticket> | undefined {
    const [best] = [...this.workers].sort((a, b) => a.tickets.length - b.tickets.length);
    if (best?.tickets.length === 0) return best;
    if (this.workers.size < this.options.count) return this.start();
    return best.tickets.length < TASKS_IN_HAND ? best : undefined;
  }

  private start(): Worker<Ticket> {
    const { risky, args = [] } = this.options;
    const launch = { ...this.options, args: [...args, ...(risky?.args ?? [])] };
    const worker: Worker<Ticket> = new Worker(launch, {
      onNote: (note) => this.note(note),
      onAnswer: (ticket, answer) => {
        this.dispatch();
        ticket.settle(answer);
      },
      onDeath: (death, tickets) => {
        this.workers.delete(worker);
        this.recover(death, tickets, risky?.note);
        this.dispatch();
      },
    });
    this.workers.add(worker);
    return worker;
  }

  private recover(death: Death, tickets: Ticket[], risk?: string): void {
    const [current] = tickets;
    if (current && !this.closed) {
      if (risk) {
        this.options.risky = undefined;
        this.note(risk);
      } else if (death.hung || ++current.deaths > 1) {
        // One crash may have come from outside, or from an earlier task; a second is this task's own.
        tickets.shift()?.settle({ death });
      }
    }
    this.urgent.unshift(...tickets);
  }

  /** Every worker meets the same trouble, and the user should hear of it once. */
  private note(note: string): void {
    if (!this.noted.has(note)) this.options.onNote?.(note);
    this.noted.add(note);
  }
}
