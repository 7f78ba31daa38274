import { expose } from 'comlink';
import { studiesApi } from '../src/lab/engine/studiesApi.ts';

expose(studiesApi);
