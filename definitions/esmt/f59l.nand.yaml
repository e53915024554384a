format: 1
name: F59L2G81A
vendor: ESMT
origin: driver
source: NANDO chip database
extends: onfi-1.0
lacks: [parameter-page]

id: C8 DA 90 95 44
geometry: { page: 2048, spare: 64, pagesPerBlock: 64, blocks: 2048 }
supply: 2.7V-3.6V
