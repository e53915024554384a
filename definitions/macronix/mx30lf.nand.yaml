format: 1
name: MX30LF2G18AC
vendor: Macronix
origin: driver
source: NANDO chip database
extends: onfi-1.0

id: C2 DA 90 95 06
geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 2048 }
supply: 2.7V-3.6V
badBlockMarker: { pages: [first, second] }
