import { expose } from 'comlink';
import { engineApi } from '../src/lab/engine/engineApi.ts';

expose(engineApi);
