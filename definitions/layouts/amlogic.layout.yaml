# yaml-language-server: $schema=../layout.schema.json
format: 1
name: amlogic
summary: Amlogic Meson, with the scrambler off.
confirmed: outside-tool
source: >-
  mamaich/aml-nand-ecc-bch made pages of strength 8 with sectors of 512 bytes. Other strengths and sizes are read from Linux's
  meson_nand.c, which pads the parity to an even length. The value of that byte is not confirmed.
parameters:
  step: [512, 1024]
  strength: [8, 16, 24, 30, 40, 50, 60]
  padded: [false, (14 * strength + 7) / 8 % 2]
minor: padded
let:
  count: page / step
  parity: (14 * strength + 7) / 8
require:
  a page is whole sectors: count > 0 and page % step == 0
  the free bytes and the parity fit the spare: count * (2 + parity + padded) <= spare
preferred:
  padded: padded == parity % 2
code: { strength: strength, polynomial: 0x402B, masked: true }
sectors: count
eachSector:
  - { kind: data, bytes: step }
  - { kind: free, bytes: 2 }
  - { kind: parity, bytes: parity }
  - { kind: padding, bytes: padded }
