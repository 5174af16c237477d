# shellcheck shell=bash
# Sourced by the other scripts.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
environment="$root/artifacts/env"
own_sdk="$root/artifacts/sdk"
conda_tools="$root/artifacts/conda-tools"
program="$root/artifacts/bin/gnps-verify"
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

has() { command -v "$1" >/dev/null; }
has_sdk() { [[ $'\n'$(dotnet --list-sdks 2>/dev/null) == *$'\n10.'* ]]; }
has_verilog_perl() { perl -MVerilog::Getopt -e 1 2>/dev/null; }
conda_command() { command -v micromamba || command -v mamba || command -v conda || echo "${MAMBA_EXE:-${CONDA_EXE:-}}"; }

# Runs scripts/setup, but does not try again for what that could not get before.
set_up() {
  GNPS_SETUP_ONCE=1 "$root/scripts/setup" "$@"
  use_own_installs
}

# Finds the tools and the SDK also where scripts/setup puts them.
use_own_installs() {
  if [ -d "$environment/conda-meta" ] && [[ ":$PATH:" != *":$environment/bin:"* ]]; then
    export PATH="$PATH:$environment/bin"
  fi
  local sdk
  for sdk in "$HOME/.dotnet" "$own_sdk/lib/dotnet" "$environment/lib/dotnet"; do
    if [ -d "$sdk/sdk" ] && ! has_sdk; then
      export DOTNET_ROOT="$sdk" PATH="$sdk:$PATH"
    fi
  done
}

# Installs environment.yml, or the file $2, into the folder $1, unless that was made from the same file.
# An environment works only at the path where it was made, and a devcontainer sees this folder at another.
make_environment() {
  local file=${2:-$root/environment.yml} recipe
  recipe=$(echo "# $1" && cat "$file")
  if [ "$recipe" = "$(cat "$1/environment.yml" 2>/dev/null)" ]; then return; fi
  if [ -z "$(conda_command)" ]; then
    echo "setup: $1 needs micromamba or conda, and neither is on the PATH." >&2
    return 3
  fi
  echo "setup: will install ${file#"$root/"} from conda-forge into $1" >&2
  rm -rf "$1"
  "$(conda_command)" env create --quiet --yes --prefix "$1" --file "$file" >&2 || return 3
  echo "$recipe" >"$1/environment.yml"
}

# Holds a lock until the shell that calls it ends. A link is made in one step, and can name its owner.
lock() {
  local owner
  until ln -s "$$" "$1" 2>/dev/null; do
    [ -w "$(dirname "$1")" ] || { echo "cannot write in $(dirname "$1")" >&2; exit 3; }
    if owner=$(readlink "$1") && ! kill -0 "$owner" 2>/dev/null; then rm -f "$1"; else sleep 1; fi
  done
  held_lock=$1
  trap 'rm -f "$held_lock"' EXIT
}

# Publishes gnps-verify as $program, unless that was built at this path and is newer than every source file.
build_program() (
  stamp="$root/artifacts/bin.stamp" log="$root/artifacts/build.log"
  mkdir -p "$root/artifacts"
  lock "$root/artifacts/build.owner"
  if [ -x "$program" ] && [ "$(cat "$stamp" 2>/dev/null)" = "$root" ] && [ -z "$(find "$root/src" "$root/schemas" "$root"/*.props \
    \( -name bin -o -name obj \) -prune -o -newer "$stamp" -print -quit)" ]; then
    exit 0
  fi
  echo "building gnps-verify" >&2
  # The stamp has the time of the build's start, so that a change during the build is not missed.
  echo "$root" >"$stamp.new"
  dotnet publish "$root/src/GnpsVerify.Cli" -c Release -o "$root/artifacts/bin" >"$log" 2>&1 || { cat "$log" >&2; exit 3; }
  mv "$stamp.new" "$stamp"
)

# Runs a command of tests/GnpsVerify.Lab.
lab() {
  dotnet run --project "$root/tests/GnpsVerify.Lab" -c Release -- "$@"
}

use_own_installs
