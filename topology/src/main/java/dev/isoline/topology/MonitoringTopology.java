package dev.isoline.topology;

import dev.isoline.ecg.chain.StageKind;
import dev.isoline.runtime.kafka.Cluster;
import dev.isoline.schemas.topic.Topic;
import dev.isoline.topology.internal.flow.IntakeProcessor;
import dev.isoline.topology.internal.flow.Nodes;
import dev.isoline.topology.internal.flow.Receipts;
import dev.isoline.topology.internal.flow.ResultProcessor;
import dev.isoline.topology.internal.flow.StageProcessor;
import dev.isoline.topology.internal.flow.Wiring;
import dev.isoline.topology.internal.parameters.ParameterProcessor;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringDeserializer;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;

/**
 * The one sub-topology, keyed by bed, with no repartition.
 *
 * <p>Sources and sinks carry plain bytes. The processors decode and encode, so that a bad record
 * can be passed on as it came and a registry that is down can be waited for.
 */
public final class MonitoringTopology {

  private MonitoringTopology() {}

  public static Topology build(Wiring wiring) {
    Cluster cluster = wiring.codec().cluster();
    var bytesIn = new ByteArrayDeserializer();
    var bytesOut = new ByteArraySerializer();
    Topology topology = new Topology();
    var receipts = new Receipts();

    topology.addGlobalStore(
        ParameterProcessor.store(),
        Nodes.source(Topic.PARAMETERS),
        MonitoringTopology::arrivalMillis,
        new StringDeserializer(),
        bytesIn,
        cluster.name(Topic.PARAMETERS),
        Nodes.PARAMETERS,
        () ->
            new ParameterProcessor(
                wiring.codec(), wiring.sets(), wiring.models(), wiring.refusals()));

    for (Topic<?> input : List.of(Topic.SAMPLES, Topic.BEDS)) {
      topology.addSource(
          AutoOffsetReset.earliest(),
          Nodes.source(input),
          MonitoringTopology::arrivalMillis,
          bytesIn,
          bytesIn,
          cluster.name(input));
    }
    topology.addProcessor(
        Nodes.INTAKE,
        IntakeProcessor.supplier(wiring, receipts),
        Nodes.source(Topic.SAMPLES),
        Nodes.source(Topic.BEDS));

    String previous = Nodes.INTAKE;
    for (StageKind stage : StageKind.values()) {
      topology.addProcessor(
          Nodes.stage(stage), StageProcessor.supplier(stage, wiring.models()), previous);
      previous = Nodes.stage(stage);
    }
    topology.addProcessor(
        Nodes.RESULTS, () -> new ResultProcessor(wiring.codec(), receipts), previous);

    for (Topic<?> output : List.of(Topic.BEATS, Topic.INTERVALS)) {
      topology.addSink(Nodes.sink(output), cluster.name(output), bytesOut, bytesOut, Nodes.RESULTS);
    }
    for (Topic<?> output : List.of(Topic.REJECTED, Topic.BEDS, Topic.STAYS, Topic.AUDIT)) {
      topology.addSink(Nodes.sink(output), cluster.name(output), bytesOut, bytesOut, Nodes.INTAKE);
    }
    // The intake reports on the alerts of a stay that is between beds, where no stage holds them.
    topology.addSink(
        Nodes.sink(Topic.ALERTS),
        cluster.name(Topic.ALERTS),
        bytesOut,
        bytesOut,
        Nodes.RESULTS,
        Nodes.INTAKE);
    return topology;
  }

  /** Only orders samples against commands. A record with no stamp must not stop the stream. */
  private static long arrivalMillis(ConsumerRecord<Object, Object> record, long partitionTime) {
    return Math.max(0, record.timestamp());
  }
}
