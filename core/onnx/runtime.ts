import type * as Ort from 'onnxruntime-node';
import { requireNative } from '../base/native.ts';

// onnxruntime reports to its maker unless it finds this when it loads. Nothing else in the project may load it.
process.env.ORT_DISABLE_TELEMETRY = '1';

let runtime: typeof Ort | undefined;

/** onnxruntime, loaded on first use: a command that runs no network should not pay for it. */
export function onnxRuntime(): typeof Ort {
  runtime ??= requireNative<typeof Ort>('onnxruntime-node');
  return runtime;
}

export function openSession(
  model: string | Uint8Array,
  threads: number,
  options: Ort.InferenceSession.SessionOptions = {},
): Promise<Ort.InferenceSession> {
  const settings: Ort.InferenceSession.SessionOptions = {
    intraOpNumThreads: threads,
    interOpNumThreads: 1,
    // Failures reach us as exceptions, which we word ourselves.
    logSeverityLevel: 4,
    // Idle threads that spin would take the cores from the workers.
    extra: { session: { intra_op: { allow_spinning: '0' } } },
    ...options,
  };
  const { InferenceSession } = onnxRuntime();
  return typeof model === 'string'
    ? InferenceSession.create(model, settings)
    : InferenceSession.create(model, settings);
}
