nodeLinker: node-modules
enableTelemetry: false
yarnPath: scripts/yarn.js
