// The oldest systems that the prebuilt binaries run on. Each figure is read from the binary that sets it.
import { release } from 'node:os';

export interface System {
  platform: NodeJS.Platform;
  arch: string;
  /** The kernel's version. */
  release: string;
  /** Absent on other systems than Linux, and with musl. */
  glibc?: string;
}

/** better-sqlite3 needs symbols of this version. */
export const OLDEST_GLIBC = '2.34';
/** onnxruntime is built for macOS 14, whose kernel has this number. */
const OLDEST_DARWIN = '23';

function glibcVersion(): string | undefined {
  // Otherwise the report looks up the name of every open socket.
  Object.assign(process.report, { excludeNetwork: true });
  return (process.report.getReport() as { header: { glibcVersionRuntime?: string } }).header.glibcVersionRuntime;
}

export function thisSystem(): System {
  const { platform, arch } = process;
  return { platform, arch, release: release(), glibc: platform === 'linux' ? glibcVersion() : undefined };
}

function isBefore(version: string, oldest: string): boolean {
  return version.localeCompare(oldest, 'en', { numeric: true }) < 0;
}

/** Why Lookalike cannot run on this system and what to do, in a sentence; null if it can. */
export function unmetRequirement({ platform, arch, release, glibc }: System): string | null {
  if (!['linux', 'darwin', 'win32'].includes(platform) || !['x64', 'arm64'].includes(arch))
    return `Lookalike has no binaries for ${platform} on ${arch}; use Linux, macOS or Windows on a 64-bit processor.`;
  if (platform === 'darwin' && arch !== 'arm64')
    return 'Lookalike needs a Mac with Apple silicon; if this is one, install the arm64 build of Node, then Lookalike again.';
  if (platform === 'darwin' && isBefore(release, OLDEST_DARWIN))
    return 'Lookalike needs macOS 14 or later; update macOS.';
  if (platform === 'linux' && (!glibc || isBefore(glibc, OLDEST_GLIBC)))
    return `Lookalike needs glibc ${OLDEST_GLIBC} or later, and this system has ${glibc ?? 'another C library'}; use Ubuntu 22.04, Debian 12, RHEL 9 or a later system.`;
  return null;
}
