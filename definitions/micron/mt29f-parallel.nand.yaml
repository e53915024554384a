format: 1
name: MT29FxG08AB
vendor: Micron
origin: driver
source: NANDO chip database
extends: onfi-1.0
supports: [features]

geometry: { page: 2048, spare: 64, pagesPerBlock: 64 }
supply: 2.7V-3.6V
badBlockMarker: { pages: [first, second] }
# What the parameter page of MT29F4G08ABADA asks for.
ecc: { strength: 4, step: 512 }

# The host corrects. On-die ECC would write its own parity over the host's, and a boot ROM may have left it on.
registers:
  ArrayMode:
    address: 90
    summary: The array's operation mode.
    fields:
      InternalEcc: { bits: 3, summary: Whether on-die ECC is on. The driver's operations need it off. }
startUp: { InternalEcc: 0 }
# Linux's nand_micron.c: in the fifth ID byte, 10b in the low bits says that the chip has on-die ECC, and the top bit that it is on.
# Some chips are made with it on for good.
eccOnId: { id: xx xx xx xx 82, mask: 00 00 00 00 83 }

# The top bit of the fifth ID byte shows whether on-die ECC is on, so it never counts.
variants:
  - { name: MT29F2G08ABAEA, id: 2C DA 90 95, geometry: { blocks: 2048 } }
  - { name: MT29F4G08ABAD, id: 2C DC 90 95, geometry: { blocks: 4096 } }
  # It has the ID of MT29F2G08ABAEA and twice the spare. Only the parameter page tells them apart.
  - name: MT29F2G08ABAGA
    source: Airoha raw NAND table in its U-Boot
    id: 2C DA 90 95
    geometry: { spare: 128, blocks: 2048 }
    ecc: { strength: 8 }
  - name: MT29F1G08ABAEA
    source: Airoha raw NAND table in its U-Boot
    id: 2C F1 80 95 04
    idMask: FF FF FF FF 7F
    geometry: { blocks: 1024 }
  - name: MT29F4G08ABBDA
    source: U-Boot NAND ID table of a board maker's fork
    id: 2C AC 90 15
    geometry: { blocks: 4096 }
    supply: 1.7V-1.95V
  - name: MT29F8G08ADBDA
    source: U-Boot NAND ID table of a board maker's fork
    id: 2C A3 D1 15
    geometry: { blocks: 8192, dies: 2 }
    supply: 1.7V-1.95V
  - name: MT29F4G08ABAFA
    source: Allwinner raw NAND tables in its U-Boot 2018
    id: 2C DC 80 A6 62
    idMask: FF FF FF FF 7F
    # The table gives no spare. This is that of the two-die MT29F8G08ADAFA in TI's U-Boot, and the parameter page confirms or refutes it.
    geometry: { page: 4096, spare: 256, blocks: 2048 }
    ecc: { strength: 8 }
  - name: MT29F8G08ADAFA
    # The ID is from a mail that does not name the part. The parameter page confirms or refutes it.
    source: TI U-Boot configuration and linux-mtd mail
    id: 2C D3 D0 A6 66
    idMask: FF FF FF FF 7F
    geometry: { page: 4096, spare: 256, blocks: 4096, dies: 2 }
    ecc: { strength: 8 }
