package dev.isoline.ecg.qrs;

import dev.isoline.ecg.stage.StateReader;
import dev.isoline.ecg.stage.StateWriter;

/**
 * Puts each R mark on the dominant deflection. When R and S are about equal it stays with its
 * earlier choice, because marks that jump between them would blur the averaged beat.
 */
final class Polarity {

  /** The other deflection takes a single beat's mark when it is this many times the usual one. */
  private static final float OVERRULING_RATIO = 2;

  /** The usual deflection changes when the running balance, from -1 to 1, passes this. */
  private static final float HYSTERESIS = 0.2f;

  private int usualSign;
  private float balance;

  Polarity() {}

  Polarity(StateReader in) {
    usualSign = in.readInt();
    balance = in.readFloat();
  }

  void save(StateWriter out) {
    out.writeInt(usualSign).writeFloat(balance);
  }

  long mark(Deflections beat) {
    float lean = (beat.up() - beat.down()) / Math.max(beat.peakToPeak(), Float.MIN_NORMAL);
    if (usualSign == 0) {
      usualSign = lean > -HYSTERESIS / 2 ? 1 : -1;
    }
    balance += (lean - balance) / 8;
    if (balance * usualSign < -HYSTERESIS) {
      usualSign = -usualSign;
    }
    boolean up =
        usualSign > 0
            ? beat.down() < OVERRULING_RATIO * beat.up()
            : beat.up() > OVERRULING_RATIO * beat.down();
    return up ? beat.upIndex() : beat.downIndex();
  }
}
