package dev.isoline.producers.gateway;

import dev.isoline.access.Refusal;
import dev.isoline.ecg.Limits;
import dev.isoline.runtime.signal.DeviceBook;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.runtime.stays.StayBook;
import java.time.InstantSource;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;

/** Decides which bed a chunk goes to, and whether there is room for that bed. */
final class BedRouter {

  /** The status for a bed that has no room. */
  static final int NO_ROOM = 507;

  /** As long as the topology keeps the room of a bed that has gone quiet. */
  private static final long QUIET_MILLIS = Limits.DEFAULT.noDataSeconds() * 1000L;

  private final StayBook stays;
  private final DeviceBook devices;
  private final SignalBudget budget;
  private final ChunkLedger ledger;
  private final InstantSource clock;
  private final BooleanSupplier booksRead;

  /** When each bed that has room last sent, longest ago first. */
  private final Map<String, Long> heardMillis = new LinkedHashMap<>(16, 0.75f, true);

  /**
   * Joins the parts.
   *
   * @param booksRead whether the stays and devices have been read since the start; it may wait
   */
  BedRouter(
      StayBook stays,
      DeviceBook devices,
      SignalBudget budget,
      ChunkLedger ledger,
      InstantSource clock,
      BooleanSupplier booksRead) {
    this.booksRead = booksRead;
    this.stays = stays;
    this.devices = devices;
    this.budget = budget;
    this.ledger = ledger;
    this.clock = clock;
  }

  /** Until then, a device that has moved with its patient would be measured in the old bed. */
  void requireBooksRead() {
    if (!booksRead.getAsBoolean()) {
      throw new Refusal(503, "the gateway is still reading who is in which bed; send it again");
    }
  }

  boolean isAssigned(String device) {
    return devices.bedOf(device).isPresent();
  }

  /**
   * The chunk with its bed. An assignment wins over the bed that the sender names. A sender with no
   * device id may give its own id as the bed, so that id can be assigned too.
   */
  BedChunk route(BedChunk sent) {
    String device = sent.device().isEmpty() ? sent.bed() : sent.device();
    Optional<String> assigned = devices.bedOf(device);
    if (assigned.isEmpty() && sent.bed().isEmpty()) {
      throw new IllegalArgumentException(
          "no bed is named, and the device is not assigned to a bed or to a patient in one");
    }
    return assigned.map(bed -> new BedChunk(bed, device, true, sent.chunk())).orElse(sent);
  }

  /** Throws a {@link Refusal} that names the bed and the limit if there is no room. */
  synchronized void requireRoom(BedChunk routed) {
    String bed = routed.bed();
    long now = clock.millis();
    var beds = heardMillis.entrySet().iterator();
    while (beds.hasNext()) {
      var quietest = beds.next();
      if (now - quietest.getValue() < QUIET_MILLIS) {
        break;
      }
      budget.release(quietest.getKey());
      beds.remove();
    }
    Optional<String> refusal =
        ledger
            .topologysRefusal(bed)
            .or(() -> budget.book(bed, routed.chunk(), () -> stays.in(bed).getAdmitted()));
    if (refusal.isPresent()) {
      throw new Refusal(NO_ROOM, refusal.get());
    }
    heardMillis.put(bed, now);
  }
}
