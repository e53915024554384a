format: 1
name: FM25G01B
vendor: Fudan
origin: driver
source: Linux patch that adds it to the SPI NAND tables, compared with SNANDer
extends: [spi-nand, spare-128-halves, ecc-status-counts, read-io-2-clocks, load-x4, quad-enable-bit]

id: A1 D1
geometry: { pagesPerBlock: 64, blocks: 1024 }
minGoodBlocks: 1003
supply: 2.7V-3.6V
ecc: { strength: 8, step: 528, onDie: true }
spi: { writeEnable: after-load }

# Linux has the switch in feature B0h, as on every part. SNANDer has it in 90h, and so has the datasheet of the 2 Gbit twin, FM25G02BI3.
registers:
  EccConfiguration:
    address: 90
    summary: The on-die ECC switch, which most parts have in feature B0h.
    powerUp: 10
    fields:
      EccEnable: { bits: 4, summary: Whether on-die ECC is on. }
  Configuration:
    powerUp: "00"
    fields: { EccEnable: null }
facts:
  EccConfiguration: { known: disputed, note: "SNANDer has the ECC switch in feature 90h, and Linux in B0h" }
