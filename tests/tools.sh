#!/usr/bin/env bash
# Gets the programs that the tests check against, where they are missing: kcat, Alertmanager, promtool and Chromium.
set -euo pipefail
cd "$(dirname "$0")/.."
tools=$PWD/artifacts/tools
PATH=$tools/usr/bin:$PATH

have() { command -v "$1" >/dev/null; }
have_alertmanager() { have prometheus-alertmanager || have alertmanager; }
have_browser() { have chromium || have chromium-browser || have google-chrome; }
have kcat && have_alertmanager && have promtool && have_browser && exit 0
have apt-get || { echo "The tests need kcat, alertmanager, promtool and chromium on PATH." >&2; exit 1; }

sudo=$([ "$(id -u)" = 0 ] || echo sudo)
install() { $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$1"; }
$sudo apt-get update -qq
have kcat || install kcat
have_browser || install chromium
if ! have_alertmanager; then
  install prometheus-alertmanager
  # The tests start their own, on loopback.
  if [ -d /run/systemd/system ]; then $sudo systemctl disable --now prometheus-alertmanager; fi
fi

# Older releases keep promtool in the Prometheus server's package, so it is only unpacked.
if ! have promtool; then
  mkdir -p "$tools"
  cd "$tools"
  apt-get download -qq promtool 2>/dev/null || apt-get download -qq prometheus
  find . -maxdepth 1 -name '*.deb' -exec dpkg-deb --extract {} . \; -delete
fi
