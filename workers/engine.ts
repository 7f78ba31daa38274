import { expose } from 'comlink';
import { watchStopFlag } from '../src/kernels/stopFlag.ts';
import { engineApi } from '../src/lab/engine/engineApi.ts';
import { askPageForThread } from '../src/lab/engine/threadHost.ts';
import { providePageThreads } from './pageThreads.ts';

providePageThreads(askPageForThread);
addEventListener('message', ({ data }) => data?.stopFlag && watchStopFlag(data.stopFlag));
expose(engineApi);
