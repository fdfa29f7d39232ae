#!/bin/sh
# Builds OrbitGrid and installs the orbitgrid tool, replacing any that is there.
set -eu

fail() {
  echo "$1" >&2
  exit 2
}

usage='Usage: install.sh [GIT-URL | CHECKOUT] [--ref BRANCH-OR-TAG] [--tool-path DIR]
With no source, it installs the checkout that it lies in; with no --tool-path, for this user.'
source='' ref='' target=''
while [ $# -gt 0 ]; do
  case $1 in
    --ref) [ $# -gt 1 ] || fail "$usage"; ref=$2; shift ;;
    --tool-path) [ $# -gt 1 ] || fail "$usage"; target=$2; shift ;;
    -h | --help) echo "$usage"; exit ;;
    -*) fail "$usage" ;;
    *) [ -z "$source" ] || fail "$usage"; source=$1 ;;
  esac
  shift
done

dotnet --list-sdks 2>/dev/null | grep -q '^[1-9][0-9]\.' || fail 'OrbitGrid needs the .NET 10 SDK: https://dotnet.microsoft.com/download'
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
trap 'exit 130' INT TERM

source=${source:-$(dirname "$0")/..}
if [ -n "$ref" ] || [ ! -f "$source/OrbitGrid.sln" ]; then
  git clone --quiet ${ref:+--branch "$ref"} -- "$source" "$work/source" || fail "'$source' is neither a checkout of OrbitGrid nor a git URL that answers."
  source=$work/source
  [ -f "$source/OrbitGrid.sln" ] || fail 'That repository is not OrbitGrid.'
fi

pack() {
  dotnet pack "$source/src/OrbitGrid.Cli" --output "$work/packages" --nologo --verbosity quiet --disable-build-servers -p:RunAnalyzers=false "$@"
}

if ! pack -p:Precompile=true >/dev/null; then
  echo 'Could not compile ahead of time, so the tool will start more slowly.' >&2
  pack
fi

# Only our own package may be found, and one of the same version must be replaced too.
printf '<configuration><packageSources><clear/><add key="built" value="packages"/></packageSources></configuration>' >"$work/nuget.config"
if [ -n "$target" ]; then set -- --tool-path "$target"; else set -- --global; fi
dotnet tool uninstall orbitgrid "$@" >/dev/null 2>&1 || true
dotnet tool install orbitgrid "$@" --configfile "$work/nuget.config" --prerelease

# NuGet unpacks the launcher for its owner alone. This lets those run it whom the umask allows.
launcher=${target:-${DOTNET_CLI_HOME:-$HOME}/.dotnet/tools}/orbitgrid
[ ! -e "$launcher" ] || chmod +x "$launcher"
