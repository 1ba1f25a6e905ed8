package dev.isoline.topology.internal.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.stage.Message;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.mapping.BedIds;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.topic.SchemaIdHeader;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.schemas.topic.UndecodableException;
import dev.isoline.topology.internal.parameters.ParameterLookup;
import dev.isoline.topology.internal.state.BedStore;
import dev.isoline.topology.internal.state.Reception;
import dev.isoline.topology.internal.state.StayStore;
import java.util.List;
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
    runner = new BedRunner(store, stays, new ParameterLookup(context), outbox, wiring.metrics());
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
    stays.expire();
  }

  @Override
  public void close() {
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

  /** All checks come first, so that a rejected record has changed nothing. */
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
    SampleChunk packed = wiring.codec().decode(Topic.SAMPLES, value);
    Chunk chunk = Chunks.isMarker(packed) ? null : unpack(id, packed);
    return () -> {
      take(id, packed, chunk);
      wiring.metrics().processed(context.currentSystemTimeMs() - record.timestamp());
    };
  }

  private static Chunk unpack(String id, SampleChunk packed) {
    try {
      return Chunks.fromAvro(packed);
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(e.getMessage() + " (bed " + id + ")", e);
    }
  }

  private void take(String id, SampleChunk packed, @Nullable Chunk chunk) {
    RunningBed bed = roster.find(id);
    if (bed != null && packed.getStartOfRecording()) {
      commands.startRecording(bed);
    }
    if (chunk != null) {
      if (bed == null || bed.reception != Reception.RECEIVING) {
        if (wiring.metrics().receivingBeds() >= wiring.maxBeds()) {
          outbox.reject(
              RejectionCause.TOO_MANY_BEDS,
              "this instance already measures topology.max.beds = " + wiring.maxBeds() + " beds");
          return;
        }
        bed = roster.findOrAdd(id);
      }
      checkPartition(bed);
      roster.heard(bed);
      runner.feed(bed, packed, chunk);
    }
    if (bed != null && packed.getEndOfRecording()) {
      bed.reception = Reception.IDLE;
      runner.tell(bed, new Message.Flush());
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
