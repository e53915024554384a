# The kernel judges our layouts both ways: we decode what it wrote, and it mounts what we encoded.
. /w/common.sh

mount_files() {
  if [ "$system" = jffs2 ]; then
    mount -t jffs2 mtd0 /mnt
    return
  fi

  attach_ubi
  [ -e /dev/ubi0_0 ] || ubimkvol /dev/ubi0 -N files -m > /dev/null
  mount -t ubifs ubi0:files /mnt
}

unmount_files() {
  umount /mnt
  [ "$system" = jffs2 ] || ubidetach -m 0
}

judge() {
  layout=$1 system=$2
  shift 2
  chip "$@" badblocks=3
  if [ "$system" = jffs2 ]; then erase --jffs2 /dev/mtd0; else ubiformat -q -y /dev/mtd0; fi
  mount_files
  cp files/* /mnt
  unmount_files

  raw_dump /dev/mtd0 raw
  nanddump -q --bb=dumpbad -f theirs /dev/mtd0
  exits 0 nandgen decode raw -o ours --force
  said "${layout%%:*}"
  cmp ours theirs

  nanddump -q --oob -f with-spare /dev/mtd0
  exits 0 nandgen encode with-spare --oob --layout "$layout" --page-bytes "$(fact writesize)" --spare-bytes "$(fact oobsize)" \
    -o image --force
  erase /dev/mtd0
  nandwrite -q --noecc --oob /dev/mtd0 image 2> /dev/null
  mount_files
  diff -r files /mnt
  unmount_files
  [ "$(fact corrected_bits) $(fact ecc_failures)" = "0 0" ]
  echo "ok $layout $system"
}

judge linux-small-page ubifs $SMALL_PAGES overridesize=7
judge linux-hamming jffs2 $LARGE_PAGES overridesize=4
judge linux-bch:strength=4 ubifs $LARGE_PAGES overridesize=5 bch=4
judge linux-bch:strength=8 jffs2 $HUGE_PAGES overridesize=3 bch=8
