#!/bin/sh
# Installs the Bitloam plugins and command for this user, on Linux or macOS.
set -eu

case "$*" in
'') force=false ;;
--force) force=true ;;
*) echo "usage: install.sh [--force]" >&2 && exit 2 ;;
esac

system=$(uname -s)
if [ "$system" = Darwin ]; then
    vst3="$HOME/Library/Audio/Plug-Ins/VST3"
    clap="$HOME/Library/Audio/Plug-Ins/CLAP"
    data="$HOME/Library/Application Support/Bitloam"
else
    vst3="$HOME/.vst3"
    clap="$HOME/.clap"
    data="${XDG_DATA_HOME:-$HOME/.local/share}/Bitloam"
fi
bin="$HOME/.local/bin"
# Every file and folder that an installer has made, so that nothing else is ever removed.
record="$data/installed.txt"

CDPATH='' cd -- "$(dirname -- "$0")"
if [ ! -d vst3 ] || [ ! -d clap ]; then
    echo "error: the folders vst3 and clap must lie beside this script; unpack the whole archive" >&2
    exit 1
fi

# Calls a function with each of the package's files and its destination.
# Hidden files are Finder's, and would break the seal of a signed bundle.
each_file() {
    find vst3 clap bin uninstall.sh -type f ! -name '.*' 2>/dev/null | while IFS= read -r file; do
        case "$file" in
        vst3/*) "$1" "$file" "$vst3/${file#*/}" ;;
        clap/*) "$1" "$file" "$clap/${file#*/}" ;;
        bin/*) "$1" "$file" "$bin/${file#*/}" ;;
        *) "$1" "$file" "$data/$file" ;;
        esac
    done
}

is_recorded() {
    grep -qxF -- "$1" "$record" 2>/dev/null
}

check() {
    if [ -d "$2" ] && [ ! -L "$2" ]; then
        echo "error: the folder $2 is in the way. Nothing was installed." >&2
        exit 1
    elif { [ -e "$2" ] || [ -L "$2" ]; } && ! is_recorded "$2" && ! $force; then
        echo "error: $2 exists already; add --force to replace it. Nothing was installed." >&2
        exit 1
    fi
}

# Makes a folder, and prints those that it had to create, outermost first.
make_folder() {
    [ -d "$1" ] && return
    make_folder "$(dirname -- "$1")"
    mkdir -- "$1"
    printf '%s\n' "$1"
}

put() {
    make_folder "$(dirname -- "$2")" >>"$record"
    is_recorded "$2" || printf '%s\n' "$2" >>"$record"
    # A host may have the old file loaded, so it is replaced and never written over.
    draft="$2.bitloam-$$"
    cp -- "$1" "$draft" || { rm -f -- "$draft" && exit 1; }
    # macOS refuses downloaded code that is not notarised. xattr fails if the mark is not there.
    [ "$system" != Darwin ] || xattr -d com.apple.quarantine "$draft" 2>/dev/null || true
    mv -f -- "$draft" "$2"
}

# A file that only an earlier version had would break a bundle's seal too.
remove_stale_files() {
    while IFS= read -r path; do
        case "$path" in
        "$vst3"/*) file="vst3/${path#"$vst3"/}" ;;
        "$clap"/*) file="clap/${path#"$clap"/}" ;;
        *) continue ;;
        esac
        if [ -d "${file%%/Contents/*}" ] && [ ! -e "$file" ] && [ -f "$path" ]; then
            rm -f -- "$path"
        fi
    done <"$record"
}

each_file check
created=$(make_folder "$data")
[ -z "$created" ] || printf '%s\n' "$created" >>"$record"
each_file put
remove_stale_files

echo "Installed the plugins in $vst3 and $clap. Have your host scan for plugins again."
[ "$system" != Darwin ] || echo "They are not notarised, so the copies were cleared of macOS's quarantine mark."
if [ -d bin ]; then
    case ":$PATH:" in
    *":$bin:"*) echo "Installed the bitloam command in $bin." ;;
    *) echo "Installed the bitloam command in $bin, which is not on your PATH yet." ;;
    esac
fi
echo "To remove it all, run: sh \"$data/uninstall.sh\""
