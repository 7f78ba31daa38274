import { expose } from 'comlink';
import { engineApi } from '../src/lab/engine/engineApi.ts';
import { providePageThreads } from './pageThreads.ts';

providePageThreads();
expose(engineApi);
