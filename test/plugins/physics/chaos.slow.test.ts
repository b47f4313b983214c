import { testRandomEdits } from './chaos-suite.js';

testRandomEdits(Array.from({ length: Number(process.env.SEEDS ?? 8) }, (_, i) => i + 2));
