package dev.isoline.topology.internal.flow;

import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.mapping.AlertId;
import dev.isoline.schemas.mapping.RejectionCause;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.internal.state.StayStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The stays of one partition's beds. Every change goes to the store and to {@code ecg.stays}. */
final class PartitionStays {

  /** How long a displaced patient's alerts stay open. The other half of a swap is due by then. */
  private static final Duration DISPLACED_ALERTS_KEPT = Duration.ofMinutes(10);

  private final StayStore store;
  private final OutputForwarder outbox;
  private final Map<String, StayState> presentByBed = new HashMap<>();
  private final Map<String, StayState> endedById = new HashMap<>();

  private final Set<String> unreadable = new HashSet<>();

  PartitionStays(StayStore store, OutputForwarder outbox) {
    this.store = store;
    this.outbox = outbox;
    store.forEachStay(this::restore);
  }

  /** The ids of the stays whose stored records were damaged. */
  Set<String> unreadable() {
    return unreadable;
  }

  StayState present(String bed) {
    StayState stay = presentByBed.get(bed);
    return stay == null ? StayRecords.first(bed) : stay;
  }

  /** The bed's present stay, and those that ended in it lately. */
  List<StayState> of(String bed) {
    List<StayState> stays = new ArrayList<>(List.of(present(bed)));
    endedById.values().stream().filter(stay -> stay.getBed().equals(bed)).forEach(stays::add);
    return stays;
  }

  void publish(StayState stay) {
    outbox.send(Topic.STAYS, stay.getId(), stay);
    if (isPlain(stay)
        || stay.getStatus() == StayStatus.MOVING
        || endedBefore(stay, StayRecords.ENDED_KEPT)) {
      forget(stay.getCommandBed().isEmpty() ? stay.getBed() : stay.getCommandBed(), stay.getId());
    } else {
      store.put(stay);
      hold(stay);
    }
  }

  void erase(String bed, String id) {
    outbox.send(Topic.STAYS, id, null);
    forget(bed, id);
  }

  /** Brings the present stay's open alerts into line with events that have been published. */
  StayState noteAlerts(String bed, List<AlertEvent> events) {
    StayState stay = StayRecords.copy(present(bed));
    List<AlertEvent> open = new ArrayList<>(stay.getOpenAlerts());
    for (AlertEvent event : events) {
      open.removeIf(earlier -> earlier.getId().equals(event.getId()));
      if (event.getState() != AlertState.CLEARED) {
        open.add(AlertEvent.newBuilder(event).setEvidence(null).build());
      }
    }
    stay.setOpenAlerts(open);
    publish(stay);
    return stay;
  }

  /** Publishes a change of each open alert of a stay that no stage has reported. */
  List<AlertEvent> announce(StayState stay, AlertState state, @Nullable String closedBy) {
    long now = outbox.nowMillis();
    List<AlertEvent> events = new ArrayList<>();
    for (AlertEvent open : stay.getOpenAlerts()) {
      AlertEvent event =
          AlertEvent.newBuilder(open)
              .setState(state)
              .setBed(stay.getBed())
              .setTimeMicros(open.getTimeMicros() + Math.max(0, now - open.getMadeMillis()) * 1000)
              .setMadeMillis(now)
              .setClosedBy(closedBy)
              .build();
      outbox.send(Topic.ALERTS, AlertId.bedIn(event.getId()), event);
      events.add(event);
    }
    return events;
  }

  /** Publishes an ended stay, after clearing whatever alerts it still has. */
  void publishClosed(StayState ended, @Nullable String closedBy) {
    announce(ended, AlertState.CLEARED, closedBy);
    publish(StayState.newBuilder(ended).setOpenAlerts(List.of()).build());
  }

  void expire() {
    for (StayState stay : List.copyOf(endedById.values())) {
      if (!stay.getOpenAlerts().isEmpty() && endedBefore(stay, DISPLACED_ALERTS_KEPT)) {
        outbox.handling(stay.getBed());
        publishClosed(stay, stay.getEndedBy());
      } else if (endedBefore(stay, StayRecords.ENDED_KEPT)) {
        forget(stay.getBed(), stay.getId());
      }
    }
  }

  /** The stay of a bed that never had a command says nothing once its alerts are over. */
  private static boolean isPlain(StayState stay) {
    return stay.equals(StayRecords.first(stay.getBed()));
  }

  private boolean endedBefore(StayState stay, Duration ago) {
    return Objects.requireNonNullElse(stay.getEndedMillis(), Long.MAX_VALUE)
        <= outbox.nowMillis() - ago.toMillis();
  }

  private void restore(String id, byte[] stored) {
    try {
      hold(store.read(stored));
    } catch (RuntimeException e) {
      outbox.handling(id);
      outbox.reject(
          RejectionCause.FAULT,
          "the stored stay could not be read, and is made again from the commands: " + e);
      unreadable.add(id);
      store.remove(id);
    }
  }

  private void hold(StayState stay) {
    release(stay.getBed(), stay.getId());
    if (stay.getStatus() == StayStatus.IN_BED) {
      presentByBed.put(stay.getBed(), stay);
    } else {
      endedById.put(stay.getId(), stay);
    }
  }

  private void forget(String bed, String id) {
    store.remove(id);
    release(bed, id);
  }

  private void release(String bed, String id) {
    endedById.remove(id);
    presentByBed.computeIfPresent(bed, (unused, stay) -> stay.getId().equals(id) ? null : stay);
  }
}
