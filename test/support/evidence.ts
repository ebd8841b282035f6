// What the advice knows of a plain JPEG, for tests to vary.
const FACTS = {
  ...{ format: 'jpeg', width: 800, height: 600, bytes: 1000, frames: 1, bitDepth: 8, jpegQuality: 90, extras: [] },
  ...{ transparent: false, lossless: false, damaged: false, capturedAt: null, camera: null, software: null, gps: null },
};

export function evidence({ facts = {}, ...rest }) {
  const around = { companions: [], annotations: [], linkedFrom: [], drive: 'disk', atHome: false };
  return { ...around, facts: { ...FACTS, ...facts }, ...rest };
}
