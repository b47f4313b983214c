import { getRedis } from './redis.js';

getRedis();
