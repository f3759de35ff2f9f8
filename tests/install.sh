#!/usr/bin/env bash
# Installs the tool outside the checkout, from its package and from a clone of this repository, and puts each to work.
set -euo pipefail
checkout=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
service=
trap '[ -z "$service" ] || kill "$service"; wait; rm -rf "$work"' EXIT
url=http://127.0.0.1:${PORT:-18236}

fetch() { node -e 'fetch(process.argv[1]).then(async (r) => r.ok ? console.log(await r.text()) : process.exit(1), () => process.exit(1))' "$url$1"; }
holds() { grep -q -- "$1" || { echo "Expected: $1" >&2; exit 1; }; }

# prove NAME SOURCE: SOURCE is a checkout in which "make pack" has run. It is removed first if it is a clone.
prove() {
  local home=$work/$1
  mkdir "$home"
  cp "$2"/artifacts/package/release/*.nupkg "$2/samples/events.csv" "$2/samples/territory.yaml" "$home"
  [ "$2" = "$checkout" ] || rm -rf "$2"
  cd "$home"
  NUGET_PACKAGES=$home/cache dotnet tool install sigtel --tool-path tool --source . >/dev/null

  tool/sigtel --version >out
  holds '^[0-9]*\.[0-9]*\.[0-9]' <out
  tool/sigtel analyze events.csv --territory territory.yaml --store db >out
  holds 'false-proceed.occupied' <out
  tool/sigtel query 'SELECT count() FROM findings' --store db --format csv >out
  holds '^5$' <out
  tool/sigtel report --store db --out reports >/dev/null
  cat reports/*.pdf >out
  holds '^%PDF' <out

  tool/sigtel serve --territory territory.yaml --store db --urls "$url" 2>serve.log &
  service=$!
  for _ in $(seq 120); do fetch /readyz >/dev/null && break; sleep 0.5; done
  fetch / >out
  holds 'assets/main.js' <out
  fetch /assets/main.js >out
  holds 'Acknowledge' <out
  fetch /api/v1/reports >out
  holds '"status":"draft"' <out
  kill "$service"
  wait "$service"
  service=
  echo "Installed from the $1, it analyzes, stores, reports and serves the console."
}

make -s -C "$checkout" pack
prove package "$checkout"

# The clone shows that the committed files suffice, and that the tool needs none of them once installed.
# Lint has run the analyzers, and the package above was compiled ahead of time, so neither is repeated.
git clone -q "file://$checkout" "$work/source"
RunAnalyzers=false make -s -C "$work/source" pack AHEAD_OF_TIME=false
prove clone "$work/source"
