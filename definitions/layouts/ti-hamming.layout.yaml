# yaml-language-server: $schema=../layout.schema.json
format: 1
name: ti-hamming
summary: TI GPMC with its Hamming code, which the boot ROM of OMAP3 reads.
confirmed: unconfirmed
source: >-
  The code and the places are read from Linux's omap2.c, where it is called HAM1_CODE_HW.
parameters:
  strength: 1
  busWidth: [8, 16]
let:
  count: page / 512
  offset: busWidth / 8
  end: offset + 3 * count
require:
  a page is whole sectors: count > 0 and page % 512 == 0
  the parity fits the spare beside the marker: end + 2 <= spare
code:
  algorithm: hamming
  parityPattern:
    - { bits: e7 e6 e5 e4 e3 e2 e1 e0 }
    - { bits: o7 o6 o5 o4 o3 o2 o1 o0 }
    - { bits: o11 o10 o9 o8 e11 e10 e9 e8 }
sectors: count
eachSector:
  - { kind: data, at: i * 512, bytes: 512 }
  - { kind: parity, at: page + offset + 3 * i, bytes: 3 }
fields:
  - { kind: unprotected, at: page + end, bytes: spare - end, if: page > 512 }
  # A small page may have its marker in spare byte 5.
  - { kind: unprotected, at: page + 6, bytes: spare - 6, if: page == 512 }
marker: { at: page + 5 * (page == 512 and busWidth == 8) }
