import { expose } from 'comlink';
import { engineApi } from '../src/lab/engine/engineApi.ts';
import { askPageForThread } from '../src/lab/engine/threadHost.ts';
import { providePageThreads } from './pageThreads.ts';

providePageThreads(askPageForThread);
expose(engineApi);
