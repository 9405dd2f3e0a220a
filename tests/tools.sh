# shellcheck shell=bash
# Sourced by tests/run and tests/lint. Each use_* makes one tool available, downloading it into a
# cache outside the sources (GILT_CACHE) if need be.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
cache=${GILT_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/gilt}
. "$root/server/install.sh"

# cached FOLDER COMMAND...: runs COMMAND FOLDER unless an earlier call got to its end.
cached() {
  local folder=$1
  shift
  [ ! -e "$folder/.complete" ] || return 0
  say "setting up $folder"
  rm -rf "$folder"
  mkdir -p "$folder"
  quietly "$@" "$folder" || die "could not set up $folder"
  touch "$folder/.complete"
}

make_venv() {
  python3 -m venv "$1" &&
    "$1/bin/pip" install --disable-pip-version-check --no-deps -r "$root/tests/requirements.txt"
}

# Sets $venv. It stays off the PATH, where its nvim would hide the system's.
use_python() {
  python3 -c 'import ensurepip' 2>/dev/null || want python3-venv python
  install_wanted
  venv=$cache/python-$(cksum <"$root/tests/requirements.txt" | cut -d' ' -f1)
  cached "$venv" make_venv
}
