#!/bin/sh
# Makes samples.tar.gz: the parts of a small board, from the tools that real boards are built with.
# It needs mtd-utils, squashfs-tools, u-boot-tools and device-tree-compiler. Blocks have 32 pages of 512 bytes.
set -e
archive=$(cd "$(dirname "$0")" && pwd)/samples.tar.gz
cd "$(mktemp -d)"
mkdir root config out
lines() { awk -v name="$1" -v count="$2" 'BEGIN { for (i = 0; i < count; i++) printf "%-127s\n", name " " i }'; }
tree() { printf '/dts-v1/;\n/ { model = "%s";\n%s\n};\n' "$1" "$2" | dtc -q -O dtb -o "out/$1.dtb"; }
cells='#address-cells = <1>; #size-cells = <1>;'

tree board "spi { flash@0 { compatible = \"jedec,spi-nor\"; partitions { compatible = \"fixed-partitions\"; $cells
    partition@0 { label = \"nor\"; reg = <0 0x40000>; }; }; }; };
  nand-controller@1 { status = \"disabled\"; partitions { compatible = \"fixed-partitions\"; $cells
    partition@0 { label = \"unused\"; reg = <0 0x80000>; }; }; };
  nand-controller@0 { nand@0 { partitions { compatible = \"fixed-partitions\"; $cells
    partition@0 { label = \"u-boot\"; reg = <0 0x20000>; read-only; };
    partition@20000 { label = \"env\"; reg = <0x20000 0x10000>; };
    partition@30000 { label = \"kernel\"; reg = <0x30000 0x20000>; };
    config@50000 { reg = <0x50000 0x20000>; };
    partition@70000 { label = \"ubi\"; reg = <0x70000 0x90000>; }; }; }; };"
tree old "nand@0 { $cells partition@0 { label = \"boot\"; reg = <0 0x20000>; }; partition@1 { label = \"rest\"; reg = <0x20000 0>; }; };"
tree nested "nand { partitions { compatible = \"fixed-partitions\"; #address-cells = <2>; #size-cells = <2>;
    partition@0 { label = \"boot\"; reg = <0 0 0 0x20000>; };
    partition@20000 { label = \"firmware\"; reg = <0 0x20000 0 0xe0000>; compatible = \"fixed-partitions\"; $cells
      partition@0 { label = \"kernel\"; reg = <0 0x40000>; }; partition@40000 { label = \"ubi\"; reg = <0x40000 0xa0000>; }; }; }; };"
tree chosen 'chosen { bootargs = "console=ttyS0 mtdparts=gpmi-nand:128k(boot),-(rest) rootwait"; };'

lines loader 300 > loader
mkimage -A arm -O u-boot -T firmware -C none -n U-Boot -d loader out/u-boot.img > /dev/null
lines kernel 320 > out/zImage
gzip -9nc out/board.dtb > board.dtb.gz
fit() {
  cat > fit.its <<ITS
/dts-v1/;
/ { description = "Sample"; images {
  kernel { data = /incbin/("out/zImage"); type = "kernel"; compression = "none"; hash-1 { algo = "crc32"; }; hash-2 { algo = "sha1"; }; };
  fdt { data = /incbin/("$2"); type = "flat_dt"; compression = "$3"; hash { algo = "sha256"; }; }; }; };
ITS
  mkimage $4 -f fit.its "out/$1" > /dev/null
}
fit kernel.itb out/board.dtb none
fit external.itb board.dtb.gz gzip -E

map='nand0:128k(u-boot),64k(env),128k(kernel),128k(config),-(ubi)'
env() { printf 'bootdelay=0\nbootcmd=run boot\nparts=%s\nmtdparts=mtdparts=${parts}\n' "$2" | mkenvimage $3 -s 0x4000 -o "out/$1" -; }
env env.bin "$map"
env env-redundant.bin "$map" '-b -r'
env env-other.bin 'nand0:128k(u-boot),64k(env),256k(kernel),-(ubi)' '-b -r'

lines settings 200 > config/settings
mkfs.jffs2 -n -l -m none -e 16KiB -p -r config -o out/little.jffs2
mkfs.jffs2 -n -b -m none -e 16KiB -p -r config -o out/big.jffs2
lines tool 400 > root/tool
mksquashfs root out/root.sqfs -noappend -quiet -no-progress -noD -noF
volume() { printf '[%s]\nmode=ubi\nimage=%s\nvol_id=%s\nvol_type=%s\nvol_name=%s\n' "$1" "$2" "$1" "$3" "$4"; }
{ volume 0 out/root.sqfs dynamic rootfs; volume 1 out/kernel.itb static ../../recovery; } > ubi.ini
ubinize -m 512 -p 16KiB -Q 1234 -o out/ubi.bin ubi.ini > /dev/null
ubinize -m 512 -p 16KiB -Q 99 -o out/ubi-other.bin ubi.ini > /dev/null
tar -C out --owner=0 --group=0 --sort=name -cf - . | gzip -9n > "$archive"
