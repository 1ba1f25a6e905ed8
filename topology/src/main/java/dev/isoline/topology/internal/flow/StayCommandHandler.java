package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.stage.Message;
import dev.isoline.runtime.stays.StayDecider;
import dev.isoline.runtime.stays.StayDecider.Decision;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.BedAction;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.StayStatus;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.mapping.RejectionCause;
import dev.isoline.schemas.mapping.Strips;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.internal.state.Reception;
import dev.isoline.topology.internal.state.StayStore;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.apache.avro.AvroRuntimeException;
import org.jspecify.annotations.Nullable;

/**
 * Carries out what {@link StayDecider} decides. The stages that follow a patient are saved when the
 * patient leaves a bed. They go to the next bed in the handover, as that may be on another
 * partition, or wait in the store in case an ended stay is taken up again.
 */
final class StayCommandHandler {

  private final PartitionStays stays;
  private final StayStore store;
  private final BedRoster roster;
  private final BedRunner runner;
  private final OutputForwarder outbox;

  StayCommandHandler(
      PartitionStays stays,
      StayStore store,
      BedRoster roster,
      BedRunner runner,
      OutputForwarder outbox) {
    this.stays = stays;
    this.store = store;
    this.roster = roster;
    this.runner = runner;
    this.outbox = outbox;
  }

  void handle(String id, BedCommand command, long offset, long arrivedMillis) {
    String formerId = stays.present(id).getId();
    Decision decision = StayDecider.decide(id, stays.of(id), command, offset, arrivedMillis);
    boolean changesHands = !decision.present().getId().equals(formerId);
    if (changesHands) {
      leave(id, afterwards(formerId, decision), command);
      // Measuring what the bed still held may have raised or cleared an alert.
      decision = StayDecider.decide(id, stays.of(id), command, offset, arrivedMillis);
    }
    String erased = decision.erased();
    for (StayState stay : decision.changed()) {
      publish(stay, command, isHandedOver(stay, formerId, command));
    }
    if (erased != null) {
      stays.of(id).stream()
          .filter(stay -> stay.getId().equals(erased))
          .forEach(stay -> stays.announce(stay, AlertState.CLEARED, "erased"));
      stays.erase(id, erased);
    }
    StayState present = decision.present();
    if (decision.arrived()
        && (changesHands || command.getBaseline() != null || !command.getCarried().isEmpty())) {
      arrive(present, command);
    } else if (changesHands && present.getAdmitted()) {
      runner.expectSignal(bedOf(present));
    } else if (command.getAction() == BedAction.SET_LIMITS) {
      runner.setLimits(bedOf(present));
    } else if (roster.find(id) != null) {
      roster.findOrAdd(id).stay = present;
    }
  }

  /** Empties the bed. The alerts of a stay that goes on, or may soon, are left open. */
  private void leave(String id, Optional<StayState> leaver, BedCommand command) {
    RunningBed bed = roster.find(id);
    if (bed == null) {
      return;
    }
    runner.tell(bed, new Message.Flush());
    Map<String, ByteBuffer> carried = new HashMap<>();
    runner.export(bed).forEach((stage, state) -> carried.put(stage.name(), ByteBuffer.wrap(state)));
    Baseline baseline =
        runner.empty(bed, leaver.isEmpty() ? "erased" : closedBy(leaver.get(), command));
    roster.remove(bed);
    leaver.ifPresent(
        stay ->
            store.keepHandover(
                stay.getId(),
                BedCommand.newBuilder()
                    .setActor("")
                    .setAtMillis(0)
                    .setCarried(carried)
                    .setBaseline(baseline == null ? null : Strips.toAvro(baseline))
                    .build()));
  }

  private void publish(StayState stay, BedCommand command, boolean handedOver) {
    if (stay.getStatus() == StayStatus.MOVING) {
      BedCommand.Builder handover = StayRecords.handover(stay);
      Optional.ofNullable(handedOver ? command : held(stay))
          .ifPresent(
              held -> handover.setCarried(held.getCarried()).setBaseline(held.getBaseline()));
      outbox.send(Topic.BEDS, stay.getBed(), handover.build());
    } else if (stay.getStatus() == StayStatus.ENDED && handedOver) {
      store.keepHandover(stay.getId(), BedCommand.newBuilder(command).setStay(null).build());
    }
    String closedBy = closedBy(stay, command);
    if (closedBy == null) {
      stays.publish(stay);
    } else {
      stays.publishClosed(stay, closedBy);
    }
  }

  private @Nullable BedCommand held(StayState stay) {
    try {
      return store.handover(stay.getId());
    } catch (AvroRuntimeException | UncheckedIOException e) {
      outbox.reject(
          RejectionCause.FAULT,
          "the patient moves without a baseline, which could not be read: " + e);
      return null;
    }
  }

  private void arrive(StayState stay, BedCommand handover) {
    RunningBed bed = bedOf(stay);
    Map<StageKind, byte[]> states = new EnumMap<>(StageKind.class);
    for (StageKind stage : StageKind.values()) {
      ByteBuffer carried = handover.getCarried().get(stage.name());
      if (carried != null && stage.followsPatient()) {
        byte[] state = new byte[carried.remaining()];
        carried.duplicate().get(state);
        states.put(stage, state);
      }
    }
    bed.stay = stays.noteAlerts(bed.id, stays.announce(stay, AlertState.UPDATED, null));
    bed.reception = Reception.IDLE;
    if (states.isEmpty()) {
      Baseline baseline =
          handover.getBaseline() == null ? null : Strips.fromAvro(handover.getBaseline());
      runner.tell(bed, new Message.Adopt(Events.fromAvro(stay.getLimits()), baseline));
    } else {
      runner.adopt(bed, states);
    }
    // A restore hands over the stays of empty beds too, for their limits.
    if (stay.getAdmitted() || !states.isEmpty() || handover.getBaseline() != null) {
      runner.expectSignal(bed);
    }
  }

  private RunningBed bedOf(StayState present) {
    RunningBed bed = roster.findOrAdd(present.getBed());
    bed.stay = present;
    if (bed.reception == Reception.IDLE) {
      roster.expect(bed);
    }
    return bed;
  }

  /** Why a stay's alerts end now; null if they do not. */
  private static @Nullable String closedBy(StayState stay, BedCommand command) {
    if (!StayRecords.DISPLACED.equals(stay.getEndedBy())) {
      return stay.getEndedBy();
    }
    // In a swap, or when a feed's messages are out of order, the patient's own move is still to
    // come.
    return command.getAction() == BedAction.ADMIT && command.getEventMillis() == null
        ? "admission"
        : null;
  }

  /** Whether this is the stay that the command brings, though it may not keep the bed. */
  private static boolean isHandedOver(StayState stay, String formerId, BedCommand command) {
    return command.getAction() == BedAction.HANDOVER && !stay.getId().equals(formerId);
  }

  private static Optional<StayState> afterwards(String id, Decision decision) {
    return decision.changed().stream().filter(stay -> stay.getId().equals(id)).findFirst();
  }
}
