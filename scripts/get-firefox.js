import { getFirefox } from './firefox.js';

getFirefox();
