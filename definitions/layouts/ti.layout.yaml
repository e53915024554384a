# yaml-language-server: $schema=../layout.schema.json
format: 1
name: ti
summary: TI GPMC with ELM. The variant that corrects in software has masked=true.
confirmed: outside-tool
source: >-
  The Netherlands Forensic Institute's nandtool decodes pages of strength 8 with its AM335x configuration. The other strides and the
  masked variant are read from Linux's omap2.c, whose masks and erased-sector constants match.
parameters:
  strength: [8, 4, 16]
  inverted: [false, true]
let:
  count: page / 512
  parity: (13 * strength + 7) / 8
  stride: parity + parity % 2
require:
  a page is whole sectors: count > 0 and page % 512 == 0
  the parity fits the spare beside the marker: 2 + count * stride <= spare
  only strengths 4 and 8 are masked: strength < 16 or not inverted
code: { strength: strength, polynomial: 0x201B, masked: inverted }
sectors: count
eachSector:
  - { kind: data, at: i * 512, bytes: 512 }
  - { kind: parity, at: page + 2 + i * stride, bytes: parity }
  - { kind: padding, bytes: stride - parity, fill: 0xFF if inverted else 0 }
fields:
  - { kind: unprotected, bytes: spare - 2 - count * stride }
