# Sourced by the scripts beside it: opens the window on the database $1, with $options.
set -eu
"$OLEDQC_STATION" --db "$1" $options &
station=$!
trap 'kill $station 2>/dev/null || true' EXIT
await() {
    timeout 60 xdotool search --sync --onlyvisible --name "$1" windowfocus --sync
}
await '^oledqc station'
