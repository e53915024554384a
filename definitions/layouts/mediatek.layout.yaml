# yaml-language-server: $schema=../layout.schema.json
format: 1
name: mediatek
summary: >-
  MediaTek NFI and SNFI. The defaults are MT7622's under Linux's mtk_nand, and MT2701 and MT2712 have step=1024. MT7629 has swaps=2, and
  MT7986 has step=1024 too. MT7621, MT8167 and phones have protected=8 and swaps=0, and some phones also reserveEach=true.
confirmed: outside-tool
source: >-
  gilderchuck/mt8167_correct_ecc decodes pages with sectors of 1024 bytes, scrambled or not. For 512 bytes, a phone's pages published in
  mattboyer/PYaffs and the boot headers in U-Boot's mtk_nand_headers.c confirm the code, and hackpascal/ufprog the places, but the parity
  with protected=1 is not confirmed. The phone shows the ones that fill the last byte of parity. Seeds 64 to 127 are read from nandx's
  nfi_base.c. MediaTek's drivers disagree on seed 22, and nandx=true takes the one in nandx.
parameters:
  step: [512, 1024]
  slice:
    - largest(spare * 512 / page, 16, 26, 27, 28, 32, 36, 40, 44, 48, 49, 50, 51, 52, 61, 62, 63, 64, 67, 74) * step / 512
    - largest(spare * 512 / page, 16, 26, 27, 28) * step / 512
    - spare * step / page
    - any
  strength: [80, 72, 68, 60 to 28 every 4, 24 to 4 every 2]
  protected: [1, 8]
  swaps: [1, 0, 2]
  scrambled: [false, true]
  seeds: [64 if scrambled else 0, 128 if scrambled else 0]
  nandx: [false, seeds == 128]
  padOnes: [false, not scrambled and strength * (13 if step == 512 else 14) % 8 != 0]
  reserveEach: [false, protected == 8 and swaps == 0]
minor: [seeds, nandx, padOnes, reserveEach]
let:
  count: page / step
  chunk: step + slice
  parityBits: strength * (13 if step == 512 else 14)
  parity: (parityBits + 7) / 8
  markerSector: page / chunk
  markerKeeper: markerSector if swaps == 1 else 0
require:
  a page is whole sectors: count > 0 and page % step == 0
  the sectors' slices fit the spare: count * slice <= spare
  the free bytes and the parity fit a slice: 8 + parity <= slice
  a swap has data on the marker to move: swaps == 0 or page % chunk < step
  only sectors of 1024 bytes are scrambled: step == 1024 or not scrambled
preferred:
  # MT7622 has at most 8 sectors of 512 bytes, with 28 spare bytes and a strength of 12. MT7986 stops at a strength of 24.
  step: step == 1024 or page <= 4096
  slice: step == 1024 or slice <= 28 or strength > 12
  strength: strength <= 12 if step == 512 else strength <= 24 or swaps != 2
  seeds: not scrambled or seeds == (128 if pagesPerBlock > 64 else 64)
  padOnes: padOnes or scrambled or parityBits % 8 == 0
code:
  strength: strength
  polynomial: 0x201B if step == 512 else 0x4443
  bitOrder: lowest-first
sectors: count
eachSector:
  - { kind: data, at: i * chunk, bytes: step }
  - { kind: reserved, bytes: 1, if: i == markerKeeper or reserveEach }
  - { kind: free, bytes: protected - (i == markerKeeper or reserveEach) }
  - { kind: unprotected, bytes: 8 - protected }
  - { kind: parity, bits: parityBits if padOnes else 8 * parity }
swaps:
  - { column: markerSector * chunk + step, with: page, if: swaps == 1 }
  - { column: (count - 1) * chunk + step, with: page, if: swaps == 2 }
  - { column: step, with: (count - 1) * chunk + step, if: swaps == 2 }
scrambler:
  if: scrambled
  bits: 15
  taps: 3
  skip: 15
  period: seeds
  seeds: [
    0x2B75, 0x0BD0, 0x5CA3, 0x62D1, 0x1C93, 0x07E9, 0x2162, 0x3A72, 0x0D67, 0x67F9, 0x1BE7, 0x077D, 0x032F, 0x0DAC, 0x2716, 0x2436,
    0x7922, 0x1510, 0x3860, 0x5287, 0x480F, 0x4252, 0x7909 if nandx else 0x1789,
    0x5A2D, 0x2A49, 0x5E10, 0x437F, 0x4B4E, 0x2F45, 0x216E, 0x5CB7, 0x7130,
    0x2A3F, 0x60E4, 0x4DC9, 0x0EF0, 0x0F52, 0x1BB9, 0x6211, 0x7A56, 0x226D, 0x4EA7, 0x6F36, 0x3692, 0x38BF, 0x0C62, 0x05EB, 0x4C55,
    0x60F4, 0x728C, 0x3B6F, 0x2037, 0x7F69, 0x0936, 0x651A, 0x4CEB, 0x6218, 0x79F3, 0x383F, 0x18D9, 0x4F05, 0x5C82, 0x2912, 0x6F17,
    0x6856, 0x5938, 0x1007, 0x61AB, 0x3E7F, 0x57C2, 0x542F, 0x4F62, 0x7454, 0x2EAC, 0x7739, 0x42D4, 0x2F90, 0x435A, 0x2E52, 0x2064,
    0x637C, 0x66AD, 0x2C90, 0x0BAD, 0x759C, 0x0029, 0x0986, 0x7126, 0x1CA7, 0x1605, 0x386A, 0x27F5, 0x1380, 0x6D75, 0x24C3, 0x0F8E,
    0x2B7A, 0x1418, 0x1FD1, 0x7DC1, 0x2D8E, 0x43AF, 0x2267, 0x7DA3, 0x4E3D, 0x1338, 0x50DB, 0x454D, 0x764D, 0x40A3, 0x42E6, 0x262B,
    0x2D2E, 0x1AEA, 0x2E17, 0x173D, 0x3A6E, 0x71BF, 0x25F9, 0x0A5D, 0x7C57, 0x0FBE, 0x46CE, 0x4939, 0x6B17, 0x37BB, 0x3E91, 0x76DB]
