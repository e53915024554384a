# A volume that a factory made for blocks 16-79 of a chip mounts through the partition at those blocks, and keeps its data.
. /w/common.sh

check() {
  exits 0 "$2" nandgen volume read -P mtd:/dev/mtd1 -o back --force
  cmp -n "$(stat -c %s "$1")" "$1" back
}

head -c 600000 /dev/urandom > factory.disk
truncate -s 614400 factory.disk
exits 0 nandgen volume pack factory.disk --chip W25N01GV --blocks 16-79 -o factory.img

chip $LARGE_PAGES overridesize=7 bch=4 parts=16,64 badblocks=18,40
nandwrite -q /dev/mtd1 factory.img 2> /dev/null
check factory.disk env
nandflipbits -q /dev/mtd1 0@393300
check factory.disk without-memread
echo "ok factory"

head -c 409600 /dev/urandom > field.disk
exits 0 nandgen volume write field.disk -P mtd:/dev/mtd1 --yes
check field.disk env
[ "$(fact bad_blocks 1)" = 2 ]
echo "ok rewritten"

# The kernel's dump of the whole partition holds the same volume.
nanddump -q --bb=padbad -f dump /dev/mtd1
exits 0 nandgen volume unpack dump --chip W25N01GV -o back --force
cmp -n 409600 field.disk back
echo "ok dumped"
