import { numberFlag } from './values.js';

const shared = { helpValue: 'X', helpGroup: 'OUTPUT THRESHOLD' };

export const thresholdFlags = {
  train: numberFlag({ summary: 'Report only models whose training accuracy is above this.', ...shared }),
  test: numberFlag({ summary: 'Report only models whose testing accuracy is above this.', ...shared }),
  p: numberFlag({ summary: 'Report only models whose p is at most this. Needs a search with --perm.', ...shared }),
  vc: numberFlag({ summary: 'Report only models that explain more than this share of the variance.', ...shared }),
};
