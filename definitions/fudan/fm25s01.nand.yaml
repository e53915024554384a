format: 1
name: FM25S01x
vendor: Fudan
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
# Linux and ufprog disagree on the dummy clocks of EBh, and a wrong count shifts the data unnoticed. So the driver sends 3Bh and 6Bh.
extends: [spi-nand, read-x2-x4, accepts-io-4-clocks, load-x4]

geometry: { pagesPerBlock: 64, blocks: 1024 }
minGoodBlocks: 1004
supply: 2.7V-3.6V
# Linux reads only the first page; ufprog finds factory marks on the second too.
badBlockMarker: { pages: [first, second] }
facts:
  badBlockMarker: { known: disputed, note: "Linux reads the first page, and ufprog the second too" }
# Both have the switch in feature B0h. SNANDer uses 90h for every Fudan part, but that is the FM25G series' register.
ecc: { step: 512, onDie: true }

variants:
  - name: FM25S01A
    extends: [spare-64-free, accepts-io-2-clocks, parameters-in-otp-page-1, unique-id-in-otp-page-0, lockable-otp]
    id: A1 E4
    otp: { pages: 2-26 }
    facts:
      EBh: { known: disputed, note: "Linux sends 4 dummy clocks, and ufprog 2" }
    ecc: { strength: 1 }
    spare: { protected: 0-15 every 16 }
  - name: FM25S01BI3
    extends: [spare-128-halves, ecc-status-ranges, quad-enable-bit]
    id: A1 D4
    ecc: { strength: 8 }
    spare: { free: 4-15 every 16 }
  - name: FM25S-1-bit
    source: Rockchip SPI NAND tables in its U-Boot of February 2024
    minGoodBlocks: null
    ecc: { strength: 1 }
    variants:
      - { name: FM25S01, extends: spare-128-halves, id: A1 A1 }
      # No source states its supply.
      - { name: FM25LS01, extends: spare-128-halves, id: A1 A5, supply: null }
      - name: FM25S02A
        extends: [spare-64-free, quad-enable-bit]
        id: A1 E5
        geometry: { blocks: 2048, planes: 2 }
        spi: { planeBit: 12 }
