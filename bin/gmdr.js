#!/usr/bin/env node
// CommonJS, by the package.json beside it: Node's loader of ES modules would add a twentieth to start-up.
require('../dist/bundle/launch.cjs');
