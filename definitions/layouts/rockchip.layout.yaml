# yaml-language-server: $schema=../layout.schema.json
format: 1
name: rockchip
summary: Rockchip's ordinary pages. The polynomial must be given; detection recovers it as an unknown code.
confirmed: unconfirmed
source: >-
  The places are read from Linux's rockchip-nand-controller.c. The polynomial and the scrambler are not established, and the bit order is
  assumed to be that of the ID block.
parameters:
  step: 1024
  strength: [16, 24, 40, 60, 70]
  polynomial: any
  inverted: [true, false]
let:
  count: page / step
  parity: (14 * strength + 7) / 8
require:
  a page is whole sectors: count > 0 and page % step == 0
  the free bytes and the parity fit the spare: count * (4 + parity) <= spare
code: { strength: strength, polynomial: polynomial, bitOrder: lowest-first, masked: inverted }
sectors: count
eachSector:
  - { kind: data, bytes: step }
  - { kind: free, bytes: 4 }
  - { kind: parity, bytes: parity }
