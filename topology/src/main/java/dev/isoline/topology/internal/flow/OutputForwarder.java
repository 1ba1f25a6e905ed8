package dev.isoline.topology.internal.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ecg.chain.StageKind;
import dev.isoline.ecg.stage.Message;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.mapping.Chunks;
import dev.isoline.schemas.mapping.RejectionCause;
import dev.isoline.schemas.topic.Topic;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * Forwards whatever the record in hand gives rise to, with that record's time of arrival and its
 * headers. Nothing a sender does can make these records too large for their topics.
 */
final class OutputForwarder {

  private static final int MAX_PAYLOAD_BYTES = 512 << 10;
  private static final int MAX_KEY_BYTES = 1024;
  private static final int MAX_HEADER_BYTES = 1024;
  private static final int MAX_REASON_LENGTH = 1000;
  private static final String FIRST_STAGE = Nodes.stage(StageKind.values()[0]);

  private final ProcessorContext<byte[], Object> context;
  private final Wiring wiring;
  private final Receipts receipts;
  private byte @Nullable [] key;
  private byte @Nullable [] value;
  private @Nullable Headers headers;
  private long stampMillis;
  private boolean fromTopic;

  OutputForwarder(ProcessorContext<byte[], Object> context, Wiring wiring, Receipts receipts) {
    this.receipts = receipts;
    this.context = context;
    this.wiring = wiring;
  }

  void handling(Record<byte[], byte[]> record) {
    key = record.key();
    value = record.value();
    fromTopic = true;
    long now = context.currentSystemTimeMs();
    stampMillis = record.timestamp() > 0 ? Math.min(record.timestamp(), now) : now;
    headers = size(record.headers()) <= MAX_HEADER_BYTES ? record.headers() : null;
  }

  /** For work on a bed that no record has asked for. */
  void handling(String bed) {
    key = bed.getBytes(UTF_8);
    value = null;
    fromTopic = false;
    stampMillis = context.currentSystemTimeMs();
    headers = null;
  }

  /** Sends a batch through the stages, and returns what left the last. */
  Batch send(RunningBed bed, Batch batch) {
    forward(bed.key, batch, FIRST_STAGE);
    return receipts.take(context.taskId());
  }

  /** A null value is a tombstone. */
  <V> void send(Topic<V> topic, String recordKey, @Nullable V record) {
    byte[] bytes = record == null ? null : wiring.codec().encode(topic, record);
    forward(recordKey.getBytes(UTF_8), bytes, Nodes.sink(topic));
  }

  long nowMillis() {
    return context.currentSystemTimeMs();
  }

  /** When the record in hand reached Kafka. */
  long stampMillis() {
    return stampMillis;
  }

  /** Sends the record in hand to {@code ecg.rejected}. */
  void reject(RejectionCause cause, String reason) {
    RejectedRecord.Builder rejected = rejected(value == null ? new byte[0] : value, reason);
    context
        .recordMetadata()
        .filter(unused -> fromTopic)
        .ifPresent(
            source ->
                rejected
                    .setTopic(source.topic())
                    .setPartition(source.partition())
                    .setOffset(source.offset()));
    reject(cause, rejected);
  }

  /** A chunk proves to be out of place only when later ones come, so it is encoded again. */
  void reject(Message.Refused refused) {
    boolean late = refused.cause() == Message.Refused.Cause.TOO_LATE;
    String reason =
        late
            ? "the bed's signal has moved on without this chunk, and it fills no gap"
            : refused.device().isEmpty()
                ? "two devices send for this bed; give each its id, and remove or reassign one"
                : "device " + refused.device() + " is a second device on this bed";
    var samples = Chunks.toAvro(refused.chunk(), refused.device(), false);
    reject(
        late ? RejectionCause.TOO_LATE : RejectionCause.SECOND_DEVICE,
        rejected(wiring.codec().encode(Topic.SAMPLES, samples), reason)
            .setDevice(refused.device())
            .setStartMicros(refused.chunk().startMicros())
            .setTopic(wiring.codec().cluster().name(Topic.SAMPLES))
            .setPartition(context.taskId().partition()));
  }

  private void reject(RejectionCause cause, RejectedRecord.Builder rejected) {
    wiring.metrics().rejected(cause);
    byte[] shortKey = key == null ? null : Arrays.copyOf(key, Math.min(key.length, MAX_KEY_BYTES));
    rejected.setCause(cause.label()).setBed(shortKey == null ? "" : new String(shortKey, UTF_8));
    forward(
        shortKey,
        wiring.codec().encode(Topic.REJECTED, rejected.build()),
        Nodes.sink(Topic.REJECTED));
  }

  private RejectedRecord.Builder rejected(byte[] payload, String reason) {
    return RejectedRecord.newBuilder()
        .setPayload(ByteBuffer.wrap(payload, 0, Math.min(payload.length, MAX_PAYLOAD_BYTES)))
        .setPayloadBytes(payload.length)
        .setReason(reason.substring(0, Math.min(reason.length(), MAX_REASON_LENGTH)))
        .setRejectedMillis(context.currentSystemTimeMs());
  }

  private void forward(byte @Nullable [] newKey, @Nullable Object newValue, String node) {
    context.forward(new Record<>(newKey, newValue, stampMillis, headers), node);
  }

  private static long size(Headers headers) {
    long size = 0;
    for (Header header : headers) {
      size += 2L + header.key().length() + (header.value() == null ? 0 : header.value().length);
    }
    return size;
  }
}
