#!/bin/sh
# Removes what install.sh put in place, and nothing else. Presets stay.
set -eu

if [ $# -gt 0 ]; then
    echo "usage: uninstall.sh" >&2
    exit 2
fi
if [ "$(uname -s)" = Darwin ]; then
    record="$HOME/Library/Application Support/Bitloam/installed.txt"
else
    record="${XDG_DATA_HOME:-$HOME/.local/share}/Bitloam/installed.txt"
fi
if [ ! -f "$record" ]; then
    echo "Bitloam is not installed for this user."
    exit 0
fi

# In reverse order, whatever a folder holds comes before the folder.
paths=$(LC_ALL=C sort -ru -- "$record")
printf '%s\n' "$paths" | while IFS= read -r path; do
    [ ! -f "$path" ] || rm -f -- "$path"
done
rm -- "$record"
printf '%s\n' "$paths" | while IFS= read -r path; do
    rmdir -- "$path" 2>/dev/null || true
done
echo "Removed Bitloam. Your presets are still there."
