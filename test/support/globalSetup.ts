import { findDataset } from '../../src/cli/datasets.ts';
import { DATASETS } from '../../src/domain/datasets.ts';

export default async function setup(project) {
  const atHand = [];
  for (const dataset of Object.values(DATASETS)) {
    await findDataset(dataset, false).then(
      () => atHand.push(dataset.name),
      () => console.log(`Skipping the tests on ${dataset.label}: set SADDLE_DATA to run them.`),
    );
  }
  project.provide('datasets', atHand);
}
