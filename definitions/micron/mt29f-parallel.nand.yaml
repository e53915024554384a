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

# NANDO has only four bytes of these IDs, which other die revisions may share. Compare the parameter page before writing.
variants:
  - { name: MT29F2G08ABAEA, id: 2C DA 90 95, geometry: { blocks: 2048 } }
  - { name: MT29F4G08ABAD, id: 2C DC 90 95, geometry: { blocks: 4096 } }
