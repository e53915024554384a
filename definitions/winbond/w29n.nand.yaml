format: 1
name: W29N02GZS1BA
vendor: Winbond
origin: driver
source: NANDO chip database
extends: onfi-1.0

id: EF AA 90 15 04
geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 2048 }
supply: 1.7V-1.95V
badBlockMarker: { pages: [first, second] }
