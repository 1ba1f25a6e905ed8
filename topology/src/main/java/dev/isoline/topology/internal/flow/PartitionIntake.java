package dev.isoline.topology.internal.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ecg.Limits;
import dev.isoline.ecg.stage.Message;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.RejectionCause;
import dev.isoline.schemas.topic.SchemaIdHeader;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.schemas.topic.UndecodableException;
import dev.isoline.topology.internal.parameters.ParameterLookup;
import dev.isoline.topology.internal.state.BedStore;
import dev.isoline.topology.internal.state.Reception;
import dev.isoline.topology.internal.state.StayStore;
import java.util.List;
import java.util.Optional;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** Checks each record of one partition and hands it to its bed, for as long as the task is open. */
final class PartitionIntake implements AutoCloseable {

  private static final int MAX_RECORD_BYTES = 1 << 20;

  private final ProcessorContext<byte[], Object> context;
  private final Wiring wiring;
  private final String samplesTopic;
  private final OutputForwarder outbox;
  private final PartitionStays stays;
  private final BedRunner runner;
  private final BedRoster roster;
  private final StallWatch stalls = new StallWatch();
  private final BedCommandHandler commands;

  PartitionIntake(ProcessorContext<byte[], Object> context, Wiring wiring, Receipts receipts) {
    this.context = context;
    this.wiring = wiring;
    samplesTopic = wiring.codec().cluster().name(Topic.SAMPLES);
    var store = new BedStore(context.getStateStore(BedStore.NAME));
    outbox = new OutputForwarder(context, wiring, receipts);
    var stayStore = new StayStore(context.getStateStore(StayStore.NAME));
    int partition = context.taskId().partition();
    stays = new PartitionStays(stayStore, outbox);
    runner =
        new BedRunner(
            store, stays, new ParameterLookup(context), outbox, wiring.metrics(), wiring.budget());
    roster = new BedRoster(store, stays, runner, outbox, wiring.clock(), partition);
    commands =
        new BedCommandHandler(
            roster, runner, new StayCommandHandler(stays, stayStore, roster, runner, outbox));
    boolean isNew = stayStore.takeIntoUse();
    if (isNew || !stays.unreadable().isEmpty()) {
      List<StayState> missing =
          wiring.releasedStays().apply(partition).stream()
              .filter(stay -> isNew || stays.unreadable().contains(stay.getId()))
              .toList();
      StayMigration.run(missing, stays, roster, runner, outbox);
    }
    roster.resetUnreadable();
    wiring.metrics().watch(context.taskId().partition(), roster.all());
  }

  void accept(Record<byte[], byte[]> received) {
    Record<byte[], byte[]> record = withIdInValue(received);
    outbox.handling(record);
    Runnable work;
    try {
      work = prepare(record);
    } catch (UndecodableException e) {
      outbox.reject(RejectionCause.UNDECODABLE, String.valueOf(e.getMessage()));
      return;
    } catch (IllegalArgumentException e) {
      outbox.reject(RejectionCause.INVALID, String.valueOf(e.getMessage()));
      return;
    }
    work.run();
  }

  void checkSilence() {
    roster.checkSilence();
    stalls.expire();
    stays.expire();
  }

  @Override
  public void close() {
    roster.all().forEach(bed -> wiring.budget().release(bed.id));
    wiring.metrics().unwatch(context.taskId().partition(), roster.all());
  }

  /** Results inherit the headers, so one that names this record's schema must go. */
  private static Record<byte[], byte[]> withIdInValue(Record<byte[], byte[]> record) {
    return record.headers().lastHeader(SchemaIdHeader.NAME) == null
        ? record
        : record
            .withValue(SchemaIdHeader.join(record.headers(), record.value()))
            .withHeaders(SchemaIdHeader.without(record.headers()));
  }

  /** All checks come first, so that a rejected record changes nothing but the watch for stalls. */
  private Runnable prepare(Record<byte[], byte[]> record) {
    if (record.key() == null) {
      throw new IllegalArgumentException("the record has no key; the key names the bed");
    }
    String id = BedIds.checked(new String(record.key(), UTF_8));
    byte[] value = record.value();
    if (value != null && value.length > MAX_RECORD_BYTES) {
      throw new IllegalArgumentException(
          "a record of " + value.length + " bytes is over the limit of " + MAX_RECORD_BYTES);
    }
    if (!samplesTopic.equals(context.recordMetadata().orElseThrow().topic())) {
      long offset = context.recordMetadata().orElseThrow().offset();
      return commands.prepare(
          id, wiring.codec().decode(Topic.BEDS, value), offset, record.timestamp());
    }
    watchForAStall(id);
    SampleChunk packed = wiring.codec().decode(Topic.SAMPLES, value);
    Message.Samples samples = Chunks.isMarker(packed) ? null : unpack(id, packed);
    return () -> {
      take(id, packed, samples);
      wiring.metrics().processed(context.currentSystemTimeMs() - record.timestamp());
    };
  }

  private static Message.Samples unpack(String id, SampleChunk packed) {
    try {
      return Chunks.samples(packed);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(e.getMessage() + " (bed " + id + ")", e);
    }
  }

  private void take(String id, SampleChunk packed, Message.@Nullable Samples samples) {
    RunningBed bed = roster.find(id);
    if (bed != null && packed.getStartOfRecording()) {
      commands.startRecording(bed);
    }
    if (samples != null) {
      Optional<String> noRoom =
          wiring.budget().book(id, samples.chunk(), () -> stays.present(id).getAdmitted());
      if (noRoom.isPresent()) {
        outbox.reject(RejectionCause.TOO_MANY_BEDS, noRoom.get());
        wiring.metrics().noRoom(noRoom.get());
        return;
      }
      bed = roster.findOrAdd(id);
      checkPartition(bed);
      roster.heard(bed);
      if (runner.feed(bed, packed, samples)) {
        stalls.yielded(id);
      }
    }
    if (bed != null && packed.getEndOfRecording()) {
      bed.reception = Reception.IDLE;
      runner.tell(bed, new Message.Flush());
    }
  }

  /**
   * The alert takes no room in the budget, so a bed that is refused for lack of room gets it too.
   */
  private void watchForAStall(String id) {
    RunningBed known = roster.find(id);
    long millis =
        stalls.arrived(id, known == null ? Limits.DEFAULT : known.limits, outbox.stampMillis());
    if (millis > 0) {
      RunningBed bed = roster.findOrAdd(id);
      bed.arrivedMillis = outbox.stampMillis();
      if (bed.reception == Reception.IDLE) {
        // No chunk has set the bed's clock, and the alert needs a time.
        bed.reception = Reception.MISSING;
        runner.tell(bed, new Message.Moved(outbox.nowMillis() * 1000));
      }
      runner.tell(bed, new Message.Stalled(millis));
    }
  }

  /** The bed is measured wherever it lands, but its commands go where Java's partitioner says. */
  private void checkPartition(RunningBed bed) {
    int partitions = wiring.clock().partitions();
    if (partitions > 0
        && Utils.toPositive(Utils.murmur2(bed.key)) % partitions != context.taskId().partition()) {
      wiring.metrics().misplaced(bed.id);
    }
  }
}
