package dev.isoline.topology.internal.flow;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Message;
import dev.isoline.runtime.stays.StayRecords;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.mapping.AlertId;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.internal.runtime.WaitingCodec;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/** Sends the beats, windows and alerts that come out of the last stage to their topics. */
public final class ResultProcessor extends ContextualProcessor<byte[], Batch, byte[], byte[]> {

  private static final String BEATS = Nodes.sink(Topic.BEATS);
  private static final String INTERVALS = Nodes.sink(Topic.INTERVALS);
  private static final String ALERTS = Nodes.sink(Topic.ALERTS);

  private final WaitingCodec codec;
  private final Receipts receipts;

  public ResultProcessor(WaitingCodec codec, Receipts receipts) {
    this.receipts = receipts;
    this.codec = codec;
  }

  @Override
  public void process(Record<byte[], Batch> record) {
    Batch batch = record.value();
    receipts.put(context().taskId(), batch);
    if (batch.action() != Batch.Action.RUN) {
      return;
    }
    String device = "";
    for (Message message : batch.messages()) {
      if (message instanceof Message.Source source) {
        device = source.device();
      } else if (message instanceof Message.Backfilled old) {
        send(record, old.window(), device, true);
      } else if (message instanceof Message.Measured measured) {
        send(record, measured.event(), device, false);
      }
    }
    for (AlertEvent alert : AlertEvents.of(batch, context().currentSystemTimeMs())) {
      byte[] key = AlertId.bedIn(alert.getId()).getBytes(UTF_8);
      context().forward(record.withKey(key).withValue(codec.encode(Topic.ALERTS, alert)), ALERTS);
    }
  }

  private void send(Record<byte[], Batch> record, Event event, String device, boolean backfill) {
    Batch batch = record.value();
    if (event instanceof Beat beat) {
      byte[] value = codec.encode(Topic.BEATS, Events.toAvro(batch.bed(), beat));
      context().forward(record.withValue(value), BEATS);
    } else if (event instanceof Window window) {
      IntervalEvent interval = Events.toAvro(batch.bed(), window);
      interval.setDevice(device);
      interval.setBackfill(backfill);
      interval.setStayId(StayRecords.idInResults(batch.stay()));
      context().forward(record.withValue(codec.encode(Topic.INTERVALS, interval)), INTERVALS);
    }
  }
}
