# 8 GiB in two dies, so that offsets pass 32 bits.
format: 1
name: HUGE64G
extends: onfi-1.0
id: EF 68 00 26 A9
geometry: { page: 8192, spare: 448, pagesPerBlock: 32, blocks: 32768, dies: 2 }
ecc: { strength: 4, step: 512 }
