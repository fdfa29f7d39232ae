#!/usr/bin/env bash
# Runs one campaign on three local silos through a seeded series of random faults, and compares its rows with an embedded run.
# Usage: tests/soak.sh [--namespaces] [FAULTS] [SEED]. Needs redis-server. A fault takes about ten seconds.
# With --namespaces each silo has a network namespace, links are cut, and Redis stops for over a minute. That needs root, iproute2
# and nftables. No namespace has a name or a link to the machine's network, so all of them end with their processes.
set -euo pipefail
cd "$(dirname "$0")/.."

isolate=()
if [ "${1:-}" = --namespaces ]; then
  shift
  for program in ip ss nft unshare nsenter; do
    command -v "$program" >/dev/null || { echo "--namespaces needs $program. Install iproute2, nftables and util-linux." >&2; exit 2; }
  done
  unshare --net true || { echo "--namespaces cannot make a network namespace. Run it as root." >&2; exit 2; }
  isolate=(env ORBITGRID_SOAK_NAMESPACES=1 unshare --net)
fi
if [ $# -gt 2 ] || ! [[ ${1:-100} =~ ^[0-9]+$ && ${2:-1} =~ ^[0-9]+$ ]]; then
  echo "Usage: tests/soak.sh [--namespaces] [FAULTS] [SEED], with whole numbers." >&2
  exit 2
fi

dotnet build tests/OrbitGrid.EndToEnd.Tests
ORBITGRID_SOAK_FAULTS=${1:-100} ORBITGRID_SOAK_SEED=${2:-1} exec "${isolate[@]}" \
  artifacts/bin/OrbitGrid.EndToEnd.Tests/debug/OrbitGrid.EndToEnd.Tests -class '*.DisturbedClusterTests' -showLiveOutput
