#!/bin/sh
# Makes this folder's dumps, each with Linux's own checksums of its UBI volumes. Run it with tests/guest/run.
# Each chip has JFFS2 in its first blocks and UBI in the others.
#   NAME-used  after wear levelling, with UBIFS written until UBI's emulated power cut
#   NAME-torn  the same, with what a cut leaves on real cells: older copies that were not erased, newer ones that end early,
#              and an update that stopped half way
set -e
cd /w
mkdir -p /mnt/fs /debug
mount -t debugfs none /debug

lines() { awk -v name="$1" -v count="$2" 'BEGIN { for (i = 0; i < count; i++) printf "%-511s\n", name " " i }'; }
attach() { ubiattach -m 1 -d 0 > /dev/null; }
detach() { ubidetach -m 1; }
dump() { nanddump -q -n -o --bb=dumpbad -f "$2" "/dev/mtd$1"; }
hex() { od -An -v -tx1 -j "$2" -N "$3" "$1" | tr -d ' \n'; }

# put FILE FROM TO PAGES: erases a block of UBI's, and gives it raw pages of a block of a dump.
put() {
  flash_erase -q /dev/mtd1 $(($3 * block)) 1
  dd if="$1" of=/tmp/pages bs="$raw" skip=$(($2 * pages)) count="$4" 2> /dev/null
  nandwrite -q -n -o -k -s $(($3 * block)) /dev/mtd1 /tmp/pages
}

# The magic of a block's second header, its copy flag, and its volume and block numbers.
header() { hex "$1" $(($2 * pages * raw + second)) 16 | sed -E 's/(.{8}).{4}(..)..(.{16})/\1 \2 \3/'; }

keep() {
  dump 0 /tmp/jffs2.raw
  dump 1 /tmp/ubi.raw
  cat /tmp/jffs2.raw /tmp/ubi.raw | gzip -9 > "$1.raw.gz"
  attach
  for volume in /sys/class/ubi/ubi0_*; do
    if cat "/dev/${volume##*/}" > /tmp/volume 2> /dev/null; then sum=$(sha256sum < /tmp/volume | cut -c1-64); else sum=refused; fi
    echo "$(cat "$volume/name") $sum"
  done > "$1.sums"
  detach
}

# chip NAME PAGE SPARE PAGES-PER-BLOCK SECOND-HEADER'S-RAW-OFFSET NANDSIM-OPTIONS
chip() {
  name=$1 page=$2 raw=$(($2 + $3)) pages=$4 block=$(($2 * $4)) second=$5
  dmesg -c > /dev/null
  # shellcheck disable=SC2086
  modprobe nandsim $6
  dmesg > "$name.log"
  cat /proc/mtd > "$name.proc"
  blocks=$(($(cat /sys/class/mtd/mtd1/size) / block))

  flash_erase -q -j /dev/mtd0 0 0 2> /dev/null
  mount -t jffs2 mtd0 /mnt/fs
  for file in 1 2 3; do lines "file $file" $((pages * 2)) > "/mnt/fs/$file"; sync; done
  rm /mnt/fs/2
  umount /mnt/fs

  ubiformat -q -y -Q 7 -e 9000 /dev/mtd1
  dump 1 /tmp/worn.raw
  ubiformat -q -y -Q 7 -e 1 /dev/mtd1
  attach
  ubimkvol /dev/ubi0 -N kernel -t static -S 3 > /dev/null
  ubimkvol /dev/ubi0 -N plain -S 4 -a $((page * 4)) > /dev/null
  ubimkvol /dev/ubi0 -N data -S 22 > /dev/null
  lines kernel $((block * 2 / 512)) | head -c $((block * 2 - 77)) > /tmp/file
  ubiupdatevol /dev/ubi0_0 /tmp/file
  lines old $((block * 3 / 2 / 512)) > /tmp/file
  ubiupdatevol /dev/ubi0_1 /tmp/file
  detach

  # Free blocks that seem far more worn than the others make Linux move the data to them.
  dump 1 /tmp/before.raw
  for index in $(seq 0 $((blocks - 1))); do
    echo "$index $(header /tmp/before.raw "$index")"
  done > /tmp/before
  for index in $(awk '$2 == "ffffffff" { print $1 }' /tmp/before); do
    [ "$(hex /tmp/before.raw $((index * pages * raw)) 4)" != 55424923 ] || put /tmp/worn.raw "$index" "$index" 1
  done
  attach
  sleep 2
  lines new $((block * 3 / 2 / 512)) > /tmp/file
  ubiupdatevol /dev/ubi0_1 /tmp/file
  mount -t ubifs -o compr=none ubi0:data /mnt/fs
  lines first $((block * 2 / 512)) > /mnt/fs/first
  sync
  echo 3 > /debug/ubi/ubi0/tst_emulate_power_cut_min
  echo 3 > /debug/ubi/ubi0/tst_emulate_power_cut_max
  echo 2 > /debug/ubi/ubi0/tst_emulate_power_cut
  lines second $((block * 4 / 512)) > /mnt/fs/second || true
  sync
  echo "$name: read-only after the cut: $(cat /sys/class/ubi/ubi0/ro_mode)"
  umount /mnt/fs
  detach
  keep "$name-used"

  attach
  ubimkvol /dev/ubi0 -N half -n 9 -S 2 > /dev/null
  head -c 3000 /tmp/file | ubiupdatevol /dev/ubi0_9 -s 9000 - 2> /dev/null || true
  detach
  dump 1 /tmp/after.raw
  while read -r index before; do
    echo "$index $before $(header /tmp/after.raw "$index") $(hex /tmp/after.raw $((index * pages * raw)) 4)"
  done < /tmp/before > /tmp/headers

  # shellcheck disable=SC2046
  set -- $(awk '$5 == "ffffffff" && $8 == "55424923" { print $1 }' /tmp/headers)
  while read -r index before copied was after copy holds _; do
    if [ "$before" = 55424921 ] && [ "$copied $was" != "$copy $holds" ]; then
      put /tmp/before.raw "$index" "$1" "$pages"
      echo "$name: block $1 has an older copy of $was"
      shift
    fi
    if [ "$after $copy $holds" = "55424921 01 0000000000000000" ]; then
      put /tmp/after.raw "$index" "$index" $((pages / 2))
      echo "$name: the copy in block $index ends early"
    fi
  done < /tmp/headers
  keep "$name-torn"
  rmmod nandsim
}

modprobe ubi
modprobe ubifs
modprobe jffs2
chip large 2048 64 64 512 'id_bytes=0x20,0xa2,0x00,0x15 overridesize=6 parts=8 badblocks=3,17'
chip small 512 16 32 256 'id_bytes=0x20,0x33 overridesize=6 parts=8 badblocks=11'
