package dev.isoline.schemas.topic;

import dev.isoline.schemas.avro.AlertEvent;
import dev.isoline.schemas.avro.AlertStrip;
import dev.isoline.schemas.avro.AuditEvent;
import dev.isoline.schemas.avro.BeatEvent;
import dev.isoline.schemas.avro.BedCommand;
import dev.isoline.schemas.avro.ChartRecord;
import dev.isoline.schemas.avro.Correction;
import dev.isoline.schemas.avro.DeliveryState;
import dev.isoline.schemas.avro.DeviceAssignment;
import dev.isoline.schemas.avro.IntervalEvent;
import dev.isoline.schemas.avro.ModelRecord;
import dev.isoline.schemas.avro.ParameterRecord;
import dev.isoline.schemas.avro.PatientMovement;
import dev.isoline.schemas.avro.RejectedRecord;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.avro.StayState;
import dev.isoline.schemas.avro.TrendBlock;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificData;
import org.apache.avro.util.ClassSecurityValidator;
import org.apache.kafka.common.config.TopicConfig;

/**
 * The catalogue of topics: each one's value type and how it must be set up on the broker.
 *
 * @param baseName the name without the site's prefix
 * @param config the topic's settings on the broker when it is created
 */
public record Topic<V>(String baseName, Class<V> type, Layout layout, Map<String, String> config) {

  /** How a topic is partitioned. */
  public enum Layout {
    /** Keyed by bed and spread over {@code topic.partitions}. */
    BY_BED,
    /** One partition, so that all its records have one order. */
    SINGLE
  }

  static {
    // Avro instantiates only the classes that it has been told to trust.
    String generated = SampleChunk.class.getPackageName();
    ClassSecurityValidator.setGlobal(
        ClassSecurityValidator.composite(
            ClassSecurityValidator.getGlobal(), type -> type.getPackageName().equals(generated)));
  }

  private static final Map<String, String> FOR_EVER = Map.of(TopicConfig.RETENTION_MS_CONFIG, "-1");
  private static final Map<String, String> COMPACTED =
      Map.of(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);

  public static final Topic<SampleChunk> SAMPLES =
      new Topic<>("ecg.samples", SampleChunk.class, Layout.BY_BED, stampedOnArrival(days(3)));
  public static final Topic<BeatEvent> BEATS =
      new Topic<>("ecg.beats", BeatEvent.class, Layout.BY_BED, days(3));
  public static final Topic<IntervalEvent> INTERVALS =
      new Topic<>("ecg.intervals", IntervalEvent.class, Layout.BY_BED, days(14));
  public static final Topic<AlertEvent> ALERTS =
      new Topic<>("ecg.alerts", AlertEvent.class, Layout.BY_BED, days(365));
  public static final Topic<ParameterRecord> PARAMETERS =
      new Topic<>("ecg.parameters", ParameterRecord.class, Layout.SINGLE, COMPACTED);
  public static final Topic<ModelRecord> MODELS =
      new Topic<>("ecg.models", ModelRecord.class, Layout.SINGLE, COMPACTED);
  public static final Topic<BedCommand> BEDS =
      new Topic<>("ecg.beds", BedCommand.class, Layout.BY_BED, stampedOnArrival(FOR_EVER));
  public static final Topic<PatientMovement> MOVEMENTS =
      new Topic<>("ecg.movements", PatientMovement.class, Layout.SINGLE, days(30));
  public static final Topic<StayState> STAYS =
      new Topic<>("ecg.stays", StayState.class, Layout.SINGLE, COMPACTED);
  public static final Topic<Correction> CORRECTIONS =
      new Topic<>("ecg.corrections", Correction.class, Layout.SINGLE, FOR_EVER);
  public static final Topic<AuditEvent> AUDIT =
      new Topic<>("ecg.audit", AuditEvent.class, Layout.SINGLE, FOR_EVER);
  public static final Topic<RejectedRecord> REJECTED =
      new Topic<>("ecg.rejected", RejectedRecord.class, Layout.SINGLE, days(14));
  public static final Topic<DeliveryState> DELIVERIES =
      new Topic<>("ecg.deliveries", DeliveryState.class, Layout.SINGLE, COMPACTED);

  public static final Topic<DeviceAssignment> DEVICES =
      new Topic<>("ecg.devices", DeviceAssignment.class, Layout.SINGLE, COMPACTED);
  public static final Topic<ChartRecord> CHART =
      new Topic<>("ecg.chart", ChartRecord.class, Layout.SINGLE, FOR_EVER);
  public static final Topic<TrendBlock> TRENDS =
      new Topic<>("ecg.trends", TrendBlock.class, Layout.SINGLE, compactedHourly(8));
  public static final Topic<AlertStrip> STRIPS =
      new Topic<>("ecg.strips", AlertStrip.class, Layout.SINGLE, COMPACTED);

  public static final List<Topic<?>> ALL =
      List.of(
          SAMPLES,
          BEATS,
          INTERVALS,
          ALERTS,
          PARAMETERS,
          MODELS,
          BEDS,
          STAYS,
          MOVEMENTS,
          CORRECTIONS,
          AUDIT,
          REJECTED,
          DEVICES,
          DELIVERIES,
          CHART,
          TRENDS,
          STRIPS);

  /** The schema that this release writes. */
  public Schema schema() {
    return SpecificData.get().getSchema(type);
  }

  @Override
  public String toString() {
    return baseName;
  }

  private static Map<String, String> days(int days) {
    return Map.of(TopicConfig.RETENTION_MS_CONFIG, Long.toString(Duration.ofDays(days).toMillis()));
  }

  /**
   * For keys that are written many times: the open segment is never compacted, so it rolls often.
   */
  private static Map<String, String> compactedHourly(int days) {
    Map<String, String> config = new HashMap<>(days(days));
    config.put(TopicConfig.CLEANUP_POLICY_CONFIG, "compact,delete");
    config.put(TopicConfig.SEGMENT_MS_CONFIG, Long.toString(Duration.ofHours(1).toMillis()));
    return Map.copyOf(config);
  }

  /** With a sender's own stamp, a wrong clock would get its records refused or expired early. */
  private static Map<String, String> stampedOnArrival(Map<String, String> config) {
    Map<String, String> stamped = new HashMap<>(config);
    stamped.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    return Map.copyOf(stamped);
  }
}
