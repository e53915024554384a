# yaml-language-server: $schema=../layout.schema.json
format: 1
name: broadcom
summary: Broadcom brcmnand. Controllers before v5 have fieldBits=13.
confirmed: hardware
source: >-
  ak-hard/brcm-nand-bch and its fork by StrayLightning made pages of strengths 4 and 8, and a real parity of strength 8 that is published
  there matches. Other strengths and sectors of 1024 bytes are read from Linux's brcmnand.c.
parameters:
  step: [512, 1024]
  slice: [spare * step / page, 16 * step / 512, 27 * step / 512, spare * 512 / page * step / 512, any]
  fieldBits: [14, 13]
  strength: [4, 8, 1 to 64]
  busWidth: [8, 16]
let:
  count: page / step
  parity: fieldBits * strength
  before: 8 * slice - parity
  marker: busWidth / 8
require:
  a page is two or more whole sectors: count > 1 and page % step == 0
  sectors of 1024 bytes have 14 field bits: step == 512 or fieldBits == 14
  the sectors' slices fit the spare: count * slice <= spare
  the parity and the marker fit a slice: before >= busWidth
# Linux shares the spare out among each 512 bytes, and gives a larger sector two shares.
preferred:
  slice: slice == spare * 512 / page * step / 512
code:
  strength: strength
  polynomial: 0x5803 if fieldBits == 14 else 0x201B
sectors: count
eachSector:
  - { kind: data, at: i * step, bytes: step }
  - { kind: reserved, at: page + i * slice, bytes: marker if i == 0 else 0 }
  - { kind: free, bytes: before / 8 - (marker if i == 0 else 0) }
  - { kind: reserved, bits: before % 8, fill: 0 }
  - { kind: parity, bits: parity }
