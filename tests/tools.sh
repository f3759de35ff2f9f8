#!/usr/bin/env bash
# Gets the programs that the tests check against: kcat, promtool and Alertmanager.
set -euo pipefail
cd "$(dirname "$0")/.."
tools=$PWD/artifacts/tools
PATH=$tools/usr/bin:$PATH

have() { command -v "$1" >/dev/null; }
unpack=()
have promtool || unpack+=(promtool)
have prometheus-alertmanager || have alertmanager || unpack+=(prometheus-alertmanager)
have kcat && [ "${#unpack[@]}" = 0 ] && exit 0
have apt-get || { echo "The tests need kcat, promtool and alertmanager on PATH." >&2; exit 1; }

sudo=$([ "$(id -u)" = 0 ] || echo sudo)
$sudo apt-get update -qq
have kcat || $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends kcat

# Installing these would start servers, so they are only unpacked. Older releases keep promtool in the prometheus package.
mkdir -p "$tools"
cd "$tools"
for package in "${unpack[@]}"; do
  apt-get download -qq "$package" 2>/dev/null || { [ "$package" = promtool ] && apt-get download -qq prometheus; }
done
find . -maxdepth 1 -name '*.deb' -exec dpkg-deb --extract {} . \; -delete
