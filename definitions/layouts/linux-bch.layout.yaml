# yaml-language-server: $schema=../layout.schema.json
format: 1
name: linux-bch
summary: Linux's software BCH.
confirmed: outside-tool
source: >-
  Linux 6.12's lib/bch.c made the parity. A running kernel reads the pages that NandGen writes, and NandGen reads the kernel's.
parameters:
  step: [512, 1024]
  strength: [4, 1 to 64]
  # Some boards use only 16 spare bytes for each 512 of data, such as 64 of 128.
  offset:
    - spare - page / step * ((strength * (13 if step == 512 else 14) + 7) / 8)
    - min(spare, page / 32) - page / step * ((strength * (13 if step == 512 else 14) + 7) / 8)
    - any
let:
  count: page / step
  parity: (strength * (13 if step == 512 else 14) + 7) / 8
require:
  a page is whole sectors: count > 0 and page % step == 0
  the parity fits the spare beside the marker: offset >= 2 and offset + count * parity <= spare
code:
  strength: strength
  polynomial: 0x201B if step == 512 else 0x402B
  masked: true
sectors: count
eachSector:
  - { kind: data, at: i * step, bytes: step }
  - { kind: parity, at: page + offset + i * parity, bytes: parity }
fields:
  - { kind: unprotected, at: page + 2, bytes: offset - 2 }
  - { kind: unprotected, at: page + offset + count * parity, bytes: spare - offset - count * parity }
