// For `node --import`: each time a process loads onnxruntime, appends its telemetry switch to the file LOG_LOADS_TO.
import { appendFileSync } from 'node:fs';

const dlopen = process.dlopen;
process.dlopen = (...args) => {
  if (args[1].includes('onnxruntime')) {
    appendFileSync(process.env.LOG_LOADS_TO, `${process.env.ORT_DISABLE_TELEMETRY}\n`);
    // A failing test must not send anything either.
    process.env.ORT_DISABLE_TELEMETRY = '1';
  }
  dlopen(...args);
};
