package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Limits;
import java.util.HashMap;
import java.util.Map;

/**
 * Notices a bed whose records keep arriving while no live window comes of them, whatever the cause:
 * they may be invalid, refused for lack of room, or impossible to put in order. It goes by the
 * times at which records reached Kafka, so a topology that is behind does not take its own delay
 * for a stall.
 */
final class StallWatch {

  private static final int MAX_BEDS = 100_000;

  private static final class Spell {
    long sinceMillis;
    long toldMillis;
    long endsMillis;
  }

  private final Map<String, Spell> spells = new HashMap<>();
  private long latestMillis;

  /** Notes a record. Returns for how long the bed has yielded nothing if that is due, else 0. */
  long arrived(String bed, Limits limits, long nowMillis) {
    Spell spell = spells.get(bed);
    latestMillis = Math.max(latestMillis, nowMillis);
    if (spell == null || spell.endsMillis <= nowMillis) {
      spell = new Spell();
      spell.sinceMillis = nowMillis;
      spell.toldMillis = nowMillis;
      if (spells.size() < MAX_BEDS) {
        spells.put(bed, spell);
      }
    }
    spell.endsMillis = nowMillis + limits.noDataSeconds() * 1000L;
    if (nowMillis - spell.toldMillis < Alert.Kind.UNUSABLE_SIGNAL.limit(limits)) {
      return 0;
    }
    spell.toldMillis = nowMillis;
    return nowMillis - spell.sinceMillis;
  }

  void yielded(String bed) {
    spells.remove(bed);
  }

  /** Forgets the beds that have fallen silent, which is another alert's matter. */
  void expire() {
    spells.values().removeIf(spell -> spell.endsMillis <= latestMillis);
  }
}
