# What the jobs share. A job stops at the first command that fails, and prints a line "ok ..." for each thing that it has shown.
set -e
cp /w/nandgen /tmp
cd /tmp
modprobe ubi
modprobe ubifs
modprobe jffs2
mkdir files
head -c 60000 /dev/urandom > files/random
seq 20000 > files/numbers

SMALL_PAGES="id_bytes=0x20,0x33"
LARGE_PAGES="id_bytes=0x20,0xa2,0x00,0x15"
HUGE_PAGES="id_bytes=0x20,0xa2,0x00,0x26"

# Makes a new, erased chip with these options of nandsim.
chip() {
  if [ -e /dev/mtd0 ]; then rmmod nandsim; fi
  modprobe nandsim "$@"
}

fact() { cat "/sys/class/mtd/mtd${2:-0}/$1"; }

erase() { flash_erase -q "$@" 0 0 2> /dev/null; }

raw_dump() { nanddump -q --noecc --oob --bb=dumpbad -f "$2" "$1"; }

# exits CODE COMMAND...: runs a command that must end with that code. What it prints is in the file "said".
exits() {
  wanted=$1
  shift
  code=0
  "$@" > said 2>&1 || code=$?
  if [ $code != "$wanted" ]; then
    echo "exit code $code, not $wanted: $*"
    cat said
    return 1
  fi
}

said() { tr '\n' ' ' < said | grep -q "$1" || { echo "'$1' is not in:"; cat said; return 1; }; }

attach_ubi() { ubiattach -m "${1:-0}" -b 1 > /dev/null; }
