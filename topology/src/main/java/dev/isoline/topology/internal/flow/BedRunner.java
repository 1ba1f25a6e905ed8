package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.ParameterSet;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.alert.SignalRules;
import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.stage.Message;
import dev.isoline.runtime.signal.SignalBudget;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertState;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.mapping.RejectionCause;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.internal.flow.Batch.Action;
import dev.isoline.topology.internal.parameters.ParameterLookup;
import dev.isoline.topology.internal.state.BedStore;
import dev.isoline.topology.internal.state.JournalEntry;
import dev.isoline.topology.internal.state.Reception;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Drives a bed's stages and keeps them recoverable.
 *
 * <p>The stages live in memory. The stores hold a snapshot of each and a journal of the chunks
 * since. Stages are deterministic, so the snapshots and a replay of the journal give the very state
 * that was lost. Anything but a plain chunk under unchanged parameters is followed by a snapshot,
 * and so the journal needs to hold nothing else. All of it is written in the transaction of the
 * results.
 */
final class BedRunner {

  private static final Set<StageKind> ALL_STAGES = EnumSet.allOf(StageKind.class);
  private static final Set<StageKind> ALERTING = EnumSet.of(StageKind.ALERT);

  private static final Set<StageKind> OF_PATIENT =
      ALL_STAGES.stream().filter(StageKind::followsPatient).collect(Collectors.toUnmodifiableSet());
  private static final long SAME_OUTAGE_MILLIS = 60_000;

  private final BedStore store;
  private final PartitionStays stays;
  private final ParameterLookup parameters;
  private final OutputForwarder outbox;
  private final TopologyMetrics metrics;
  private final SignalBudget budget;
  private long outageReportedMillis;

  BedRunner(
      BedStore store,
      PartitionStays stays,
      ParameterLookup parameters,
      OutputForwarder outbox,
      TopologyMetrics metrics,
      SignalBudget budget) {
    this.budget = budget;
    this.store = store;
    this.stays = stays;
    this.parameters = parameters;
    this.outbox = outbox;
    this.metrics = metrics;
  }

  /** Measures a chunk, given both as it came and unpacked. Says whether a full window came out. */
  boolean feed(RunningBed bed, SampleChunk packed, Message.Samples samples) {
    Chunk chunk = samples.chunk();
    load(bed);
    boolean changed = retune(bed) || bed.reception != Reception.RECEIVING;
    changed |= bed.becomesEstablished(chunk);
    boolean yielded = false;
    if (bed.reception == Reception.AWAITED || bed.reception == Reception.MISSING) {
      run(bed, List.of(new Message.Moved(chunk.startMicros())), null);
    }
    bed.reception = Reception.RECEIVING;
    int windows = 0;
    for (Message output : run(bed, List.of(samples), null)) {
      if (output instanceof Message.Measured measured) {
        if (measured.event() instanceof Window window) {
          bed.measured = window.status() == Window.Status.OK;
          yielded |= SignalRules.showsUsableSignal(window);
          windows++;
        }
        // After a fault, open alerts are cleared from the snapshot, so it must know them.
        changed |= measured.event() instanceof Alert alert && alert.state() == Alert.State.RAISED;
      }
    }
    if (bed.schedule.due(chunk, windows) || changed || !bed.loaded) {
      snapshot(bed);
    } else {
      int bytes = store.journal(bed.id, bed.schedule.entries(), bed.snapshot, packed);
      bed.schedule.journaled(chunk, bytes);
    }
    return yielded;
  }

  /** Gives the stages something other than samples. */
  void tell(RunningBed bed, Message.Input input) {
    tell(bed, input, null);
  }

  /** The same, with the reason for any alert that the input clears. */
  void tell(RunningBed bed, Message.Input input, @Nullable String closedBy) {
    load(bed);
    retune(bed);
    run(bed, List.of(input), closedBy);
    snapshot(bed);
  }

  /** Gives the stages the limits of the bed's stay. */
  void setLimits(RunningBed bed) {
    bed.limits = Events.fromAvro(bed.stay.getLimits());
    tell(bed, new Message.SetLimits(bed.limits));
  }

  /** A patient has come to the bed, so from now on silence raises {@code no_data}. */
  void expectSignal(RunningBed bed) {
    bed.reception = Reception.AWAITED;
    setLimits(bed);
    tell(bed, new Message.Moved(outbox.nowMillis() * 1000), "transfer");
  }

  /** The stored states of the stages that follow the patient, as of the latest snapshot. */
  Map<StageKind, byte[]> export(RunningBed bed) {
    return send(bed, Action.EXPORT, OF_PATIENT).states();
  }

  /** Carries on from what {@link #export} gave in another bed. */
  void adopt(RunningBed bed, Map<StageKind, byte[]> states) {
    outbox.send(
        bed,
        new Batch(
            bed.id,
            bed.stay,
            bed.parameters,
            Action.IMPORT,
            OF_PATIENT,
            List.of(),
            states,
            null,
            false,
            null));
    if (bed.stay.getOpenAlerts().isEmpty()) {
      // They were cleared when the stay ended. A rule that still holds raises a new alert.
      retune(bed);
      send(bed, Action.REPLAY, ALERTING, List.of(new Message.Discharge()), null);
    }
  }

  /**
   * Measures what is held and leaves nothing stored. Returns the patient's baseline.
   *
   * @param closedBy why the open alerts are cleared; null leaves them open in the stay
   */
  @Nullable Baseline empty(RunningBed bed, @Nullable String closedBy) {
    load(bed);
    retune(bed);
    List<Message> discharge = List.of(new Message.Discharge());
    List<? extends Message> outputs =
        closedBy == null
            ? send(bed, Action.REPLAY, ALERTING, discharge, null).messages()
            : run(bed, discharge, closedBy);
    if (closedBy != null) {
      clearLostAlerts(bed, closedBy);
    }
    send(bed, Action.FORGET, ALL_STAGES);
    store.remove(bed.id);
    budget.release(bed.id);
    bed.schedule.restartJournal();
    bed.reception = Reception.IDLE;
    bed.measured = false;
    for (Message output : outputs) {
      if (output instanceof Message.Departed departed) {
        return departed.baseline();
      }
    }
    return null;
  }

  /** The alerts that the bed's stages hold open, though without their values. Nothing changes. */
  List<AlertEvent> openAlerts(RunningBed bed) {
    List<AlertEvent> open =
        AlertEvents.of(tryOut(bed, new Message.Discharge()), outbox.nowMillis());
    open.forEach(alert -> alert.setState(AlertState.UPDATED));
    return open;
  }

  /** Without {@link Message.Moved}, only a bed that has had signal can fall silent. */
  boolean hasHadSignal(RunningBed bed) {
    return !AlertEvents.alertsIn(tryOut(bed, new Message.Silence(Integer.MAX_VALUE))).isEmpty();
  }

  private Batch tryOut(RunningBed bed, Message input) {
    load(bed);
    snapshot(bed);
    Batch outcome = send(bed, Action.REPLAY, ALERTING, List.of(input), null);
    unload(bed);
    return outcome;
  }

  /** Clears the stay's alerts that the stages could not, because their state was damaged. */
  private void clearLostAlerts(RunningBed bed, String closedBy) {
    if (!bed.stay.getOpenAlerts().isEmpty()) {
      bed.stay = stays.noteAlerts(bed.id, stays.announce(bed.stay, AlertState.CLEARED, closedBy));
    }
  }

  /** One notice stands for the gaps of all the partition's beds. */
  private void reportOutage(double gapMillis) {
    long to = outbox.stampMillis();
    if (to - outageReportedMillis > SAME_OUTAGE_MILLIS) {
      outageReportedMillis = to;
      Map<String, String> span =
          Map.of("fromMillis", Long.toString(to - (long) gapMillis), "toMillis", Long.toString(to));
      outbox.send(
          Topic.AUDIT,
          "topology",
          new AuditEvent("topology", to, "monitoring.interrupted", "all beds", span, null, null));
    }
  }

  /**
   * Starts measuring afresh after a failure, and says so. The stages that follow the patient are
   * kept, unless one of them is at fault.
   */
  void reset(RunningBed bed, Batch.Fault fault) {
    String reason = "the bed was reset after a fault in stage " + Nodes.stage(fault.stage());
    metrics.faulted(bed.id, reason, fault.cause());
    outbox.reject(RejectionCause.FAULT, reason + ": " + fault.cause());
    bed.measured = false;
    Set<StageKind> lost = EnumSet.complementOf(EnumSet.copyOf(OF_PATIENT));
    if (fault.stage() != StageKind.ALERT) {
      lost.add(fault.stage());
    }
    send(bed, Action.FORGET, lost);
    if (fault.stage() == StageKind.ALERT || !restart(bed)) {
      send(bed, Action.RUN, ALERTING, List.of(new Message.Discharge()), "fault");
      clearLostAlerts(bed, "fault");
      send(bed, Action.FORGET, ALL_STAGES);
      restart(bed);
    }
    commitSnapshot(bed, 0);
    unload(bed);
  }

  private boolean restart(RunningBed bed) {
    List<Message> limits = List.of(new Message.SetLimits(bed.limits));
    return send(bed, Action.RUN, ALL_STAGES, limits, null).fault() == null
        && send(bed, Action.SAVE, ALL_STAGES).fault() == null;
  }

  private void load(RunningBed bed) {
    if (bed.loaded) {
      return;
    }
    Batch.Fault fault = null;
    for (byte[] stored : store.slots(bed.id)) {
      JournalEntry entry;
      try {
        entry = JournalEntry.of(stored);
      } catch (RuntimeException e) {
        fault = new Batch.Fault(StageKind.ORDER, e);
        break;
      }
      if (entry.snapshot() != bed.snapshot) {
        break;
      }
      List<Message> samples = List.of(entry.samples());
      fault = send(bed, Action.REPLAY, ALL_STAGES, samples, null).fault();
      if (fault != null) {
        break;
      }
      bed.schedule.journaled(entry.samples().chunk(), stored.length);
    }
    if (fault != null) {
      reset(bed, fault);
    }
    bed.loaded = true;
  }

  private boolean retune(RunningBed bed) {
    ParameterSet current = parameters.of(bed.id);
    boolean changed = !current.equals(bed.parameters);
    bed.parameters = current;
    return changed;
  }

  /** What came out of the last stage; nothing after a fault, which leaves the bed unloaded. */
  private List<? extends Message> run(
      RunningBed bed, List<Message> inputs, @Nullable String closedBy) {
    Batch done = send(bed, Action.RUN, ALL_STAGES, inputs, closedBy);
    if (done.fault() != null) {
      reset(bed, done.fault());
    }
    for (Message output : done.messages()) {
      if (output instanceof Message.Refused refused) {
        outbox.reject(refused);
      }
    }
    return done.messages();
  }

  private void snapshot(RunningBed bed) {
    Batch.Fault fault = send(bed, Action.SAVE, ALL_STAGES).fault();
    if (fault != null) {
      reset(bed, fault);
    } else if (bed.reception == Reception.RECEIVING) {
      commitSnapshot(bed, bed.schedule.entries());
    } else {
      commitSnapshot(bed, 0);
      unload(bed);
    }
  }

  private void commitSnapshot(RunningBed bed, int slotsToReuse) {
    store.trim(bed.id, slotsToReuse);
    bed.snapshot++;
    bed.schedule.restartJournal();
    store.put(bed.id, bed.toRecord());
  }

  private void unload(RunningBed bed) {
    send(bed, Action.UNLOAD, ALL_STAGES);
    bed.loaded = false;
    budget.release(bed.id);
  }

  private Batch send(RunningBed bed, Action action, Set<StageKind> stages) {
    return send(bed, action, stages, List.of(), null);
  }

  private Batch send(
      RunningBed bed,
      Action action,
      Set<StageKind> stages,
      List<Message> messages,
      @Nullable String closedBy) {
    Batch done =
        outbox.send(
            bed,
            new Batch(
                bed.id,
                bed.stay,
                bed.parameters,
                action,
                stages,
                messages,
                Map.of(),
                closedBy,
                bed.afterOutage,
                null));
    List<Alert> alerts = action == Action.RUN ? AlertEvents.alertsIn(done) : List.of();
    if (!alerts.isEmpty()) {
      bed.stay = stays.noteAlerts(bed.id, AlertEvents.of(done, outbox.nowMillis()));
      alerts.stream()
          .filter(alert -> AlertEvents.isOutage(alert, done))
          .forEach(alert -> reportOutage(alert.value()));
    }
    return done;
  }
}
