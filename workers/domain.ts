import { expose } from 'comlink';
import { domainApi } from '../src/lab/engine/domainApi.ts';

expose(domainApi);
