// For `node --import`: the native binaries whose path holds BREAK_NATIVE fail to load, or with BREAK_BY=crash crash.
const dlopen = process.dlopen;
process.dlopen = (...args) => {
  if (!args[1].includes(String(process.env.BREAK_NATIVE))) return dlopen(...args);
  if (process.env.BREAK_BY === 'crash') process.kill(process.pid, 'SIGKILL');
  throw Object.assign(new Error('invalid ELF header'), { code: 'ERR_DLOPEN_FAILED' });
};
