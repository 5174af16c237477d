# Sourced by the other scripts.
root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
export DOTNET_NOLOGO=1 DOTNET_CLI_TELEMETRY_OPTOUT=1

has_sdk() { [[ $'\n'$(dotnet --list-sdks 2>/dev/null) == *$'\n10.'* ]]; }

# Runs scripts/setup, then finds the SDK also where that script puts it.
set_up() {
  "$root/scripts/setup" "$@"
  use_own_sdk
}

use_own_sdk() {
  if ! has_sdk && [ -x "$HOME/.dotnet/dotnet" ]; then
    export DOTNET_ROOT="$HOME/.dotnet" PATH="$HOME/.dotnet:$PATH"
  fi
}

# Publishes gnps-verify as $program, unless that is newer than every source file.
program="$root/artifacts/bin/gnps-verify"
build_program() {
  local stamp="$root/artifacts/bin.stamp" log="$root/artifacts/build.log"
  mkdir -p "$root/artifacts"
  (
    flock 9
    if [ -x "$program" ] && [ -e "$stamp" ] && [ -z "$(find "$root/src" "$root/schemas" "$root"/*.props \
      \( -name bin -o -name obj \) -prune -o -newer "$stamp" -print -quit)" ]; then
      exit 0
    fi
    echo "building gnps-verify" >&2
    dotnet publish "$root/src/GnpsVerify.Cli" -c Release -o "$root/artifacts/bin" >"$log" 2>&1 9>&- || { cat "$log" >&2; exit 3; }
    touch "$stamp"
  ) 9>"$root/artifacts/build.lock"
}

# Runs a command of tests/GnpsVerify.Lab.
lab() {
  dotnet run --project "$root/tests/GnpsVerify.Lab" -c Release -- "$@"
}

use_own_sdk
