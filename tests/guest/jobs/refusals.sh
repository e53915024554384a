# Each change that would do harm is refused with its remedy, and leaves the partition as it was.
. /w/common.sh
head -c 131072 /dev/urandom > data

# refused DEVICE REMEDY COMMAND...
refused() {
  device=${1%ro} remedy=$2
  shift 2
  raw_dump "$device" before
  if "$@" > said 2>&1; then
    echo "not refused: $*"
    return 1
  fi

  said "$remedy"
  raw_dump "$device" after
  cmp before after
}

refused_every_change() {
  refused "$1" "$2" nandgen write data -P "mtd:$1" --yes
  refused "$1" "$2" nandgen erase -P "mtd:$1" --yes
  refused "$1" "$2" nandgen volume write data -P "mtd:$1" --yes
  exits 0 nandgen read -P "mtd:$1" -l 2048 -o back --force
  echo "ok $3"
}

chip $LARGE_PAGES overridesize=6 parts=4,28 badblocks=5

erase --jffs2 /dev/mtd1
mount -t jffs2 -o ro mtd1 /mnt
refused_every_change /dev/mtd1 "Unmount it" mounted
umount /mnt

ubiformat -q -y /dev/mtd2
attach_ubi 2
refused_every_change /dev/mtd2 "ubidetach -m 2" attached
ubidetach -m 2

refused_every_change /dev/mtd1ro "read-only" read-only

refused /dev/mtd1 "bad" nandgen write data -P mtd:/dev/mtd1 --blocks 1-1 --noskipbad --yes
echo "ok bad-block"

modprobe mtdram total_size=256
exits 2 nandgen probe -P mtd:/dev/mtd3
said "not NAND"
echo "ok not-nand"

exits 0 nandgen probe -P "mtd:NAND simulator partition 1"
said "/dev/mtd1"
echo "ok by-name"
