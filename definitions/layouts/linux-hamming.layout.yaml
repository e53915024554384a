# yaml-language-server: $schema=../layout.schema.json
format: 1
name: linux-hamming
summary: Linux's software Hamming code, on large pages.
confirmed: outside-tool
source: >-
  Linux 6.12's ecc-sw-hamming.c made the parity in both orders, and a dump that Linux 3.2 wrote in an emulator decodes. A running
  kernel reads the pages that NandGen writes, and NandGen reads the kernel's.
parameters:
  step: [256, 512]
  strength: 1
  smartMediaOrder: [false, true]
  # Some boards use only 16 spare bytes for each 512 of data, such as 64 of 128.
  offset:
    - 40 if spare == 64 else 80 if spare == 128 else spare - page / step * 3
    - spare - page / step * 3
    - 40 if page == 2048 and spare > 64 else 80 if page == 4096 and spare > 128 else spare - page / step * 3
    - any
let:
  count: page / step
  parity: 3
require:
  a page is whole sectors: count > 0 and page % step == 0
  the parity fits the spare beside the marker: offset >= 2 and offset + count * parity <= spare
  a page has more than 512 bytes, unlike those of linux-small-page: page > 512
code: { algorithm: hamming, reversed: smartMediaOrder }
sectors: count
eachSector:
  - { kind: data, at: i * step, bytes: step }
  - { kind: parity, at: page + offset + i * parity, bytes: parity }
fields:
  - { kind: unprotected, at: page + 2, bytes: offset - 2 }
  - { kind: unprotected, at: page + offset + count * parity, bytes: spare - offset - count * parity }
