# yaml-language-server: $schema=../layout.schema.json
format: 1
name: atmel
summary: Atmel and Microchip PMECC.
confirmed: outside-tool
source: >-
  ksdd/nandbch and SySS-Research/nand-dump-tools give the same bytes for sectors of 512 bytes. The polynomial for 1024 bytes is read from
  Linux's pmecc.c.
parameters:
  step: [512, 1024]
  strength: [4, 8, 2, 12, 24, 32]
  inverted: [false, true]
  offset: [spare - page / step * ((strength * (13 if step == 512 else 14) + 7) / 8), any]
let:
  count: page / step
  parity: (strength * (13 if step == 512 else 14) + 7) / 8
require:
  a page is whole sectors: count > 0 and page % step == 0
  the parity fits the spare beside the marker: offset >= 2 and offset + count * parity <= spare
code:
  strength: strength
  polynomial: 0x201B if step == 512 else 0x4443
  bitOrder: lowest-first
  masked: inverted
sectors: count
eachSector:
  - { kind: data, at: i * step, bytes: step }
  - { kind: parity, at: page + offset + i * parity, bytes: parity }
fields:
  - { kind: unprotected, at: page + 2, bytes: offset - 2 }
  - { kind: unprotected, at: page + offset + count * parity, bytes: spare - offset - count * parity }
