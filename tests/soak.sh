#!/usr/bin/env bash
# Runs one campaign on three local silos through a seeded series of random faults, and compares its rows with an embedded run.
# Usage: tests/soak.sh [FAULTS] [SEED]. Needs redis-server. A fault takes about ten seconds.
set -euo pipefail
cd "$(dirname "$0")/.."
ORBITGRID_SOAK_FAULTS=${1:-100} ORBITGRID_SOAK_SEED=${2:-1} \
  exec dotnet run -c Release --project tests/OrbitGrid.EndToEnd.Tests -- -class '*.DisturbedClusterTests' -showLiveOutput
