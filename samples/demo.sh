#!/usr/bin/env bash
# Runs the live service on an embedded store, fed by a simulated railway. Usage: demo.sh FOLDER [DURATION]
set -euo pipefail
cd "$(dirname "$0")/.."
folder=${1:?name a folder}
duration=${2:-24h}
url=http://127.0.0.1:${PORT:-8236}

rm -rf "$folder/store" "$folder/railway"
echo "The recorded sample:"
bin/sigtel analyze samples/events.csv --territory samples/territory.yaml --store "$folder/store"
rm -rf "$folder/store"

# The railway began a moment ago, so that its first faults fall due within seconds.
railway=(simulate --out "$folder/railway" --territories 24 --duration 3h --faults 46 --start "$((($(date +%s) - 75) * 1000))")
bin/sigtel "${railway[@]}"

# The sample's test records are of the first line.
sed -E 's#^(W1|E1|M1|DRAW),#line-1/\1,#' samples/test-records.csv >"$folder/test-records.csv"

children=()
trap 'kill "${children[@]}" 2>/dev/null || true; wait' EXIT
trap 'exit 0' INT TERM
bin/sigtel serve --territory "$folder/railway/territories" --store "$folder/store" --urls "$url" --feed-timeout 45s \
  --test-records "$folder/test-records.csv" &
service=$!
bin/sigtel "${railway[@]}" --post "$url" 2>/dev/null &
feed=$!
sleep "$duration" &
children=("$feed" "$service" "$!")

cat <<END

The console is at $url
Findings appear there, and below, as they happen. Ctrl+C stops it.
END
wait -n
