import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { tidyInstall } from './tidy-install.js';

tidyInstall(dirname(dirname(fileURLToPath(import.meta.url))));
