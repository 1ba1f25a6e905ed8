package dev.isoline.topology.internal.flow;

import dev.isoline.ecg.Alert;
import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Window;
import dev.isoline.ecg.stage.Message;
import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.mapping.Events;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.internal.runtime.WaitingCodec;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.Record;

/** Sends the beats, windows and alerts that come out of the last stage to their topics. */
public final class ResultProcessor extends ContextualProcessor<byte[], Pass, byte[], byte[]> {

  private static final String BEATS = Nodes.sink(Topic.BEATS);
  private static final String INTERVALS = Nodes.sink(Topic.INTERVALS);
  private static final String ALERTS = Nodes.sink(Topic.ALERTS);

  private final WaitingCodec codec;

  public ResultProcessor(WaitingCodec codec) {
    this.codec = codec;
  }

  @Override
  public void process(Record<byte[], Pass> record) {
    Pass pass = record.value();
    if (pass.action != Pass.Action.RUN || pass.fault != null) {
      return;
    }
    for (Message message : pass.messages) {
      if (message instanceof Message.Measured measured) {
        send(record, measured.event());
      }
    }
  }

  private void send(Record<byte[], Pass> record, Event event) {
    RunningBed bed = record.value().bed;
    if (event instanceof Beat beat) {
      byte[] value = codec.encode(Topic.BEATS, Events.toAvro(bed.id, beat));
      context().forward(record.withValue(value), BEATS);
    } else if (event instanceof Window window) {
      IntervalEvent interval = Events.toAvro(bed.id, window);
      interval.setStayId(bed.stay.id());
      context().forward(record.withValue(codec.encode(Topic.INTERVALS, interval)), INTERVALS);
    } else if (event instanceof Alert alert) {
      AlertEvent change = Events.toAvro(bed.id, alert, context().currentSystemTimeMs());
      change.setStayId(bed.stay.id());
      if (alert.state() == Alert.State.CLEARED) {
        change.setClosedBy(record.value().closedBy);
      }
      context().forward(record.withValue(codec.encode(Topic.ALERTS, change)), ALERTS);
    }
  }
}
