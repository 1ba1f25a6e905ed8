package dev.isoline.ward.internal.state;

import dev.isoline.runtime.settings.Settings;
import dev.isoline.runtime.stays.StayBook;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** All that the ward knows. {@code WardState} changes it and {@code WardView} reads it. */
final class WardContents {
  final Map<String, Bed> beds = new HashMap<>();
  final StayBook book = new StayBook();
  final Stays stays = new Stays();
  final AlertBook alerts = new AlertBook();
  final NoticeBook notices = new NoticeBook();
  final DrugProtocols protocols;
  final Units units;
  private final Map<String, Integer> labelCounts = new HashMap<>();

  /** Rises with every change. Each bed, stay and alert holds the revision of its last. */
  long revision = 1;

  /** The revision at which a bed last left the list, which only a reset can convey. */
  long resetRevision = 1;

  /** The same for a stay that left its unit, for those who see only that unit. */
  long movedRevision = 1;

  WardContents(Settings settings) {
    protocols = new DrugProtocols(settings);
    units = new Units(settings);
  }

  String labelOf(String bedId) {
    Bed bed = beds.get(bedId);
    if (bed == null) {
      return bedId;
    }
    // The routes refuse a name that is taken, but other senders of commands may give one.
    boolean shared = labelCounts.getOrDefault(bed.label.toLowerCase(Locale.ROOT), 0) > 1;
    return shared && !bed.label.equals(bedId) ? bed.label + " (" + bedId + ")" : bed.label;
  }

  /** Counts a bed's label in, with 1, or out, with -1. */
  void count(Bed bed, int change) {
    String label = bed.label.toLowerCase(Locale.ROOT);
    int before = labelCounts.getOrDefault(label, 0);
    labelCounts.compute(label, (key, old) -> before + change == 0 ? null : before + change);
    if (Math.max(before, before + change) > 1) {
      resetRevision = ++revision;
    }
  }
}
