import { expect, test } from 'vitest';
import { isRemovable } from '../../../core/card/drives.ts';

const FIXED = { platform: 'linux', top: '/mnt/data', isSystems: false, hasDcim: false, fileSystem: 0xef53, disk: null };
const disk = (path, isEjectable = false) => ({ disk: { path: `/sys/devices/pci0000:00/${path}`, isEjectable } });

test.each([
  ['an inner disk', disk('0000:00:17.0/ata1/host0/block/sda'), false],
  ['a share', { platform: 'win32', top: '\\\\nas\\photos\\' }, false],
  ['the card that the system runs from', { ...disk('mmc_host/mmc0/block/mmcblk0'), isSystems: true }, false],
  ['a card', disk('mmc_host/mmc0/block/mmcblk0'), true],
  ['a USB disk', disk('0000:00:14.0/usb2/2-1/host4/block/sdb'), true],
  ['a disc', disk('0000:00:17.0/ata2/host1/block/sr0', true), true],
  ['exFAT', { fileSystem: 0x2011bab0 }, true],
  ['what a desktop mounted', { top: '/run/media/me/PHOTOS' }, true],
  ['a volume of a Mac', { platform: 'darwin', top: '/Volumes/PHOTOS' }, true],
  ['another drive letter', { platform: 'win32', top: 'E:\\' }, true],
  ['whatever a camera wrote on', { hasDcim: true }, true],
])('whether %s is removable', (_name, signs, expected) => {
  expect(isRemovable({ ...FIXED, ...signs })).toBe(expected);
});
