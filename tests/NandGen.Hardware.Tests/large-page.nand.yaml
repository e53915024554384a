# Pages of 4096+256 bytes are larger than spidev's limit.
format: 1
name: LARGE4G
extends: spi-nand
id: EF 36
geometry: { page: 4096, spare: 256, pagesPerBlock: 64, blocks: 2048 }
ecc: { strength: 4, step: 512 }
