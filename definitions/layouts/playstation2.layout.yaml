# yaml-language-server: $schema=../layout.schema.json
format: 1
name: playstation2
summary: PlayStation 2 memory cards.
confirmed: outside-tool
source: >-
  The code is that of thestr4ng3r/mymcplus, and pages made by its rule decode. A card lists its bad blocks in its first page, so the
  layout has no marker.
page: 512
spare: 16
parameters:
  strength: 1
code:
  algorithm: hamming
  parityPattern:
    - { bits: 0 ~o2 ~o1 ~o0 0 ~e2 ~e1 ~e0 }
    - { bits: 0 ~e9 ~e8 ~e7 ~e6 ~e5 ~e4 ~e3 }
    - { bits: 0 ~o9 ~o8 ~o7 ~o6 ~o5 ~o4 ~o3 }
sectors: 4
eachSector:
  - { kind: data, at: 128 * i, bytes: 128 }
  - { kind: parity, at: 512 + 3 * i, bytes: 3 }
fields:
  - { kind: padding, bytes: 4, fill: 0 }
