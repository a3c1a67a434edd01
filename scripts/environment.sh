# Sourced by the other scripts: goes to the root of the checkout and defines their helpers.
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# Install Debian packages, where this machine allows that without asking.
apt_install() {
  command -v apt-get >/dev/null || return 1
  local as_root=()
  [ "$(id -u)" = 0 ] || as_root=(sudo -n)
  "${as_root[@]}" apt-get update -qq &&
    "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq "$@" >/dev/null
}

# Install grisk into .venv and put that on the PATH.
use_venv() {
  local python=${PYTHON:-python3}
  "$python" -c 'import ensurepip' 2>/dev/null || apt_install python3-venv || true
  "$python" scripts/install.py "$@"
  PATH="$PWD/.venv/bin:$PWD/.venv/Scripts:$PATH"
}

# Install the browser for the tests, unless one is named or present.
use_browser() {
  [ -n "${GRISK_TEST_BROWSER:-}" ] || command -v chromium-headless-shell >/dev/null ||
    apt_install chromium-headless-shell || command -v chromium >/dev/null || playwright install chromium
}
