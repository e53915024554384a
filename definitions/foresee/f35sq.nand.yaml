format: 1
name: F35SQ
vendor: FORESEE
origin: driver
source: Linux 7.2.13 SPI NAND tables, compared with ufprog
extends: [spi-nand, spare-64-free, read-x2-x4, load-x4, quad-enable-bit]

geometry: { pagesPerBlock: 64, blocks: 2048 }
minGoodBlocks: 2008
supply: 2.7V-3.6V
# Linux reads only the first page; ufprog finds factory marks on the second too.
badBlockMarker: { pages: [first, second] }
facts:
  badBlockMarker: { known: disputed, note: "Linux reads the first page, and ufprog the second too" }
ecc: { step: 512, onDie: true }

variants:
  - name: F35SQA
    extends: [ecc-status-two-failures, parameters-in-otp-page-1, unique-id-in-otp-page-0, lockable-otp]
    otp: { pages: 2-63 }
    ecc:
      strength: 1
      sectorFlips: [Sector0Flips, Sector1Flips, Sector2Flips, Sector3Flips]
    # ufprog reads these once the status has shown a flip.
    registers:
      FlipsOfSector0:
        address: 80
        yields: true
        summary: The flips in ECC sector 0 of the page last read.
        readOnly: true
        fields: { Sector0Flips: { bits: 3-0, summary: &flips The flips that were corrected. More than 1 means too many. } }
      FlipsOfSector1:
        address: 84
        yields: true
        summary: The flips in ECC sector 1 of the page last read.
        readOnly: true
        fields: { Sector1Flips: { bits: 3-0, summary: *flips } }
      FlipsOfSector2:
        address: 88
        yields: true
        summary: The flips in ECC sector 2 of the page last read.
        readOnly: true
        fields: { Sector2Flips: { bits: 3-0, summary: *flips } }
      FlipsOfSector3:
        address: 8C
        yields: true
        summary: The flips in ECC sector 3 of the page last read.
        readOnly: true
        fields: { Sector3Flips: { bits: 3-0, summary: *flips } }
    spare: { protected: 0-15 every 16 }
    variants:
      - { name: F35SQA001G, id: CD 71 71, geometry: { blocks: 1024 }, minGoodBlocks: 1004 }
      - { name: F35SQA002G, id: CD 72 72 }
      # ufprog spells these FS35; the names are Rockchip's.
      - name: F35xQA
        source: ufprog SPI NAND tables of December 2024, compared with Rockchip's
        minGoodBlocks: null
        variants:
          - { name: F35SQA512M, id: CD 70 70, geometry: { blocks: 512 } }
          - { name: F35UQA512M, id: CD 60 60, geometry: { blocks: 512 }, supply: 1.7V-1.95V }
          - { name: F35UQA001G, id: CD 61 61, geometry: { blocks: 1024 }, supply: 1.7V-1.95V }
          - { name: F35UQA002G, id: CD 62 62, supply: 1.7V-1.95V }
  - name: F35SQB002G
    extends: ecc-status-counts
    id: CD 52 52
    geometry: { spare: 128 }
    ecc: { strength: 8 }
    facts:
      spare: { known: disputed, note: "Linux has 128 spare bytes, and one report 64" }
