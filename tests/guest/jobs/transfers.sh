# What nandgen stores through /dev/mtd, mtd-utils read, and the reverse, around bad blocks and flips.
. /w/common.sh

# Flips the lowest bit of so many bytes at the start of block 1.
flip() {
  places=$(for byte in $(seq "$1" "$2"); do echo "0@$(($(fact erasesize) + byte))"; done)
  nandflipbits -q /dev/mtd0 $places
}

transfer() {
  name=$1
  shift
  chip "$@" overridesize=4 badblocks=2
  bytes=$((3 * $(fact erasesize)))
  strength=$(fact ecc_strength)

  head -c $bytes /dev/urandom > first
  exits 0 nandgen write first -P mtd:/dev/mtd0 --yes
  nanddump -q -l $((4 * $(fact erasesize))) -f back /dev/mtd0
  cmp -n $bytes first back

  head -c $bytes /dev/urandom > second
  erase /dev/mtd0
  nandwrite -q /dev/mtd0 second 2> /dev/null
  flip 1 "$strength"
  raw_dump /dev/mtd0 their-raw
  for kernel in env without-memread; do
    exits 0 $kernel nandgen read -P mtd:/dev/mtd0 -l $bytes -o back --force
    said "Corrected"
    cmp second back
    exits 0 $kernel nandgen read -P mtd:/dev/mtd0 --raw --bb dumpbad -o our-raw --force
    cmp their-raw our-raw
  done

  flip $((strength + 1)) $((strength + 1))
  for kernel in env without-memread; do
    exits 1 $kernel nandgen read -P mtd:/dev/mtd0 -l $bytes -o back --force
    said "ncorrectable"
  done

  chip "$@" overridesize=7 badblocks=2
  write_ubi
  echo "ok $name"
}

write_ubi() {
  page=$(fact writesize) block=$(fact erasesize)
  mkfs.ubifs -r files -m "$page" -e $((block - 2 * page)) -c 200 -o files.ubifs
  printf '[files]\nmode=ubi\nimage=files.ubifs\nvol_id=0\nvol_name=files\nvol_flags=autoresize\n' > ubi.ini
  ubinize -m "$page" -p "$block" -o files.ubi ubi.ini > /dev/null
  exits 0 nandgen write files.ubi -P mtd:/dev/mtd0 --yes
  ubiattach -m 0 -b 1 -O "$page" > /dev/null
  mount -t ubifs ubi0:files /mnt || dmesg | tail -n 5
  diff -r files /mnt
  cp files/random /mnt/more
  umount /mnt
  ubidetach -m 0
}

transfer small-pages $SMALL_PAGES
transfer hamming $LARGE_PAGES
transfer bch $LARGE_PAGES bch=4

# A block that fails is marked in the kernel, and its data moves on.
chip $LARGE_PAGES overridesize=4 bch=4 weakpages=70:0
head -c 393216 /dev/urandom > third
exits 0 nandgen write third -P mtd:/dev/mtd0 --yes
[ "$(fact bad_blocks)" = 1 ]
nanddump -q -l 524288 -f back /dev/mtd0
cmp -n 393216 third back
echo "ok failing-block"

# The last block of 8 GiB.
chip id_bytes=0x20,0xd7,0x00,0x36 overridesize=14
last=$(($(fact size) / $(fact erasesize) - 1))
head -c 8192 /dev/urandom > far
exits 0 nandgen write far -P mtd:/dev/mtd0 --blocks $last-$last --yes
nanddump -q -s $(($(fact size) - $(fact erasesize))) -l 8192 -f back /dev/mtd0
cmp far back
exits 0 without-memread nandgen read -P mtd:/dev/mtd0 --blocks $last-$last -l 8192 -o back --force
cmp far back
echo "ok $(($(fact size) >> 30))-GiB"
