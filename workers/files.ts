import { expose } from 'comlink';
import { filesApi } from '../src/lab/engine/filesApi.ts';

expose(filesApi);
