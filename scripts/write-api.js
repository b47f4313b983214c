import { writeFileSync } from 'node:fs';
import { formatReference, formatReport, readApi } from './api.js';

const api = readApi();
writeFileSync('test/fixtures/api-report.txt', formatReport(api));
writeFileSync('docs/api.md', formatReference(api));
