package dev.isoline.runtime.signal;

import dev.isoline.ecg.Chunk;
import dev.isoline.runtime.settings.Setting;
import dev.isoline.runtime.settings.Settings;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;

/**
 * The memory that the beds which are sending may take. The gateway and the topology count it the
 * same way, so a bed that would not fit is refused before it is accepted. Safe for many threads.
 */
public final class SignalBudget {

  public static final Setting MEGABYTES =
      new Setting(
          "signal.memory.megabytes",
          "680",
          "Heap for the beds that are sending; further beds are refused. The default suits a heap"
              + " of 1 GB.");

  /** The rest of the heap is for Kafka's clients and the garbage collector. */
  private static final double MOST_OF_THE_HEAP = 0.7;

  /** The share beyond the budget that only beds with an admitted patient may use. */
  private static final double RESERVE = 0.05;

  private record Booking(long bytes, Set<String> leads) {
    static final Booking NONE = new Booking(0, Set.of());
  }

  private final long bytes;
  private final int maxBeds;
  private final Map<String, Booking> beds = new HashMap<>();
  private long usedBytes;

  public SignalBudget(long bytes, int maxBeds) {
    this.bytes = bytes;
    this.maxBeds = maxBeds;
  }

  /** The setting, in bytes. */
  public static long bytes(Settings settings) {
    return (long) settings.integer(MEGABYTES, 1, Integer.MAX_VALUE) << 20;
  }

  /** The most that this process can give to signal, whatever is set. */
  public static long bytesOfThisHeap() {
    return (long) (Runtime.getRuntime().maxMemory() * MOST_OF_THE_HEAP);
  }

  /** The heap that a bed's stages take, twice over: backfill is measured by a second set. */
  public static long cost(int leads, double rateHz) {
    return 2 * ((28 << 10) + leads * ((36 << 10) + Math.round(8 * rateHz)));
  }

  /**
   * Books room for a bed, or says why there is none. A bed that has room keeps it.
   *
   * @param admitted asked only when the budget is used up
   */
  public synchronized Optional<String> book(String bed, Chunk chunk, BooleanSupplier admitted) {
    Booking old = beds.getOrDefault(bed, Booking.NONE);
    Set<String> names = old.leads;
    if (!names.containsAll(chunk.leads())) {
      // A device may send a message for each lead.
      names = new HashSet<>(names.size() < Chunk.MAX_LEADS ? names : Set.of());
      names.addAll(chunk.leads());
    }
    int leads = Math.min(Chunk.MAX_LEADS, Math.max(names.size(), chunk.leads().size()));
    long cost = cost(leads, chunk.rateHz());
    long booked = old.bytes;
    if (cost <= booked) {
      return Optional.empty();
    }
    if (booked == 0 && beds.size() >= maxBeds && !admitted.getAsBoolean()) {
      return Optional.of(
          "no room for bed %s: this instance already measures topology.max.beds = %d beds"
              .formatted(bed, maxBeds));
    }
    long wanted = usedBytes - booked + cost;
    if (wanted > bytes && (wanted > bytes * (1 + RESERVE) || !admitted.getAsBoolean())) {
      return Optional.of(
          "no room for bed %s: its %d leads at %d Hz need %d KB, and %d beds use the %d MB of %s"
              .formatted(
                  bed,
                  leads,
                  Math.round(chunk.rateHz()),
                  cost >> 10,
                  beds.size(),
                  bytes >> 20,
                  MEGABYTES.key()));
    }
    usedBytes = wanted;
    beds.put(bed, new Booking(cost, names));
    return Optional.empty();
  }

  public synchronized void release(String bed) {
    usedBytes -= beds.getOrDefault(bed, Booking.NONE).bytes;
    beds.remove(bed);
  }

  /** From 0 to 1, and a little more when admitted patients use the reserve. */
  public synchronized double usedShare() {
    return (double) usedBytes / bytes;
  }
}
