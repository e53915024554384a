# yaml-language-server: $schema=../layout.schema.json
format: 1
name: rockchip-idb
summary: Rockchip's ID block, which holds the boot loader.
confirmed: outside-tool
source: >-
  rockchip-linux/rkdeveloptool's routine made the sectors. That they follow each other from column 0 is an assumption.
parameters:
  step: 512
  strength: 8
let:
  count: page / step
  parity: 13
require:
  a page is whole sectors: count > 0 and page % step == 0
  the free bytes and the parity fit the spare: count * (3 + parity) <= spare
code: { strength: strength, polynomial: 0x25AF, bitOrder: lowest-first, masked: true }
sectors: count
eachSector:
  - { kind: data, bytes: step }
  - { kind: free, bytes: 3 }
  - { kind: parity, bytes: parity }
