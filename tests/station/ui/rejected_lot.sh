#!/bin/sh
# Works the window with keys alone, from the start of a lot to its report. Needs a display.
# Arguments: the database, the report.
options='--fixture sim-avr'
. tests/station/ui/open_window.sh
xdotool type 'W<1>'
xdotool key alt+q
xdotool type 4
xdotool key Return
await '0 of 4 tested'
xdotool key Return
await '1 of 4 tested'
xdotool key alt+l
await '^oledqc station'
xdotool type 'W<1>'
xdotool key Return
await '1 of 4 tested'
xdotool key alt+b
xdotool type 'dirt 0.2 0.2'
xdotool key alt+f
xdotool type 'missing-col=7'
xdotool key Return
await '2 of 4 tested, will be rejected'
xdotool key alt+r
await 'Lot rejected'
xdotool key alt+s
await 'Save the report'
xdotool key ctrl+a
xdotool type "$2"
for _ in $(seq 30); do
    [ ! -e "$2" ] || break
    xdotool key Return
    sleep 1
done
await 'Lot rejected'
xdotool key ctrl+q
wait $station
