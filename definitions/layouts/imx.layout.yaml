# yaml-language-server: $schema=../layout.schema.json
format: 1
name: imx
summary: NXP i.MX GPMI. i.MX23 has swap=false.
confirmed: outside-tool
source: >-
  The parity for strengths 8 and 16 is accepted by SySS-Research/nand-dump-tools, and DigitalSecurity/imx-nand-tools extracts the same
  data. The rest is read from Linux's gpmi-nand.c. The polynomial for sectors of 1024 bytes is not established.
parameters:
  step: [512, 1024]
  strength: 62 to 2 every 2
  polynomial: [0x201B if step == 512 else 0, any]
  swap: [true, false]
let:
  count: page / step
  parity: strength * (13 if step == 512 else 14)
require:
  a page is whole sectors: count > 0 and page % step == 0
  the metadata and the parity fit the spare: 80 + count * parity <= 8 * spare
  sectors of 1024 bytes are given their polynomial, which is not established: polynomial != 0
# Linux keeps a sector at least as large as the spare.
preferred:
  step: step == (1024 if spare > 512 else 512)
code: { strength: strength, polynomial: polynomial, bitOrder: lowest-first }
sectors: count
eachSector:
  - { kind: reserved, bytes: 1, if: i == 0 }
  - { kind: free, bytes: 9, if: i == 0 }
  - { kind: data, bytes: step }
  - { kind: parity, bits: parity }
swaps:
  - { column: 0, with: page, if: swap }
