format: 1
name: ACME1G08
extends: onfi-1.0
id: EF F1 00 95 00
geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 1024 }
ecc: { strength: 4, step: 512 }
badBlockMarker: { pages: [last], offset: 0 }
