#!/bin/sh
# Judges one unit's pictures by eye, and closes the window in the middle of the next one's.
options='--camera none'
. tests/station/ui/open_window.sh
xdotool type E
xdotool key alt+q
xdotool type 3
xdotool key Return
await '0 of 3 tested'
xdotool key Return
await 'Picture 1 of 3'
xdotool key Return
await 'Picture 2 of 3'
xdotool type un-uniform
xdotool key Return
await 'Picture 3 of 3'
xdotool key Return
await '1 of 3 tested'
xdotool key Return
await 'Picture 1 of 3'
xdotool key ctrl+q
wait $station
