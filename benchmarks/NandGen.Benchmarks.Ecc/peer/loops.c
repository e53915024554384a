/* Each function works through many steps, so that Linux is not charged for the calls from .NET. */

void peer_encode(struct bch_control *code, u8 *data, int data_bytes, u8 *parity, int steps)
{
  for (; steps > 0; steps--, data += data_bytes, parity += code->ecc_bytes) {
    memset(parity, 0, code->ecc_bytes);
    bch_encode(code, data, data_bytes, parity);
  }
}

/* Returns the flips found in all steps together. */
int peer_correct(struct bch_control *code, u8 *data, int data_bytes, u8 *parity, int steps)
{
  unsigned int places[64];
  int total = 0;
  for (; steps > 0; steps--, data += data_bytes, parity += code->ecc_bytes) {
    int flips = bch_decode(code, data, data_bytes, parity, NULL, NULL, places);
    total += flips;
    while (flips-- > 0) {
      if (places[flips] / 8 < (unsigned int)data_bytes)
        data[places[flips] / 8] ^= 1 << places[flips] % 8;
    }
  }
  return total;
}

void peer_hamming(u8 *data, int data_bytes, u8 *parity, int steps)
{
  for (; steps > 0; steps--, data += data_bytes, parity += 3)
    ecc_sw_hamming_calculate(data, data_bytes, parity, false);
}
