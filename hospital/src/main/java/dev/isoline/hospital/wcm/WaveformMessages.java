package dev.isoline.hospital.wcm;

import dev.isoline.ecg.Chunk;
import dev.isoline.hospital.hl7.Segment;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Writes a chunk as a monitors' gateway would send it. */
public final class WaveformMessages {

  private WaveformMessages() {}

  public static byte[] of(String bed, String device, Chunk chunk, String controlId, Instant sent) {
    List<Segment> segments = new ArrayList<>();
    segments.add(
        Segment.header(sent, controlId, "ORU", "R01", "ORU_R01")
            .set(12, "2.6")
            .set(15, "AL")
            .set(16, "NE"));
    segments.add(new Segment("PV1").set(2, "I").set(3, location(bed)));
    segments.add(
        new Segment("OBR")
            .set(1, "1")
            .set(4, "69121", "MDC_OBS_WAVE_CTS", "MDC")
            .set(7, Instant.EPOCH.plus(chunk.startMicros(), ChronoUnit.MICROS))
            .set(8, Instant.EPOCH.plus(chunk.endMicros(), ChronoUnit.MICROS)));
    for (int lead = 0; lead < chunk.leads().size(); lead++) {
      String name = chunk.leads().get(lead);
      String label = name.replaceAll("\\W", "");
      String place = "1.1.1." + (lead + 1);
      String[] samples =
          Arrays.stream(chunk.counts()[lead])
              .mapToObj(count -> count == Chunk.MISSING ? "" : Integer.toString(count))
              .toArray(String[]::new);
      String mdcName = EcgLeads.NAME_PREFIX + label.substring(0, Math.min(label.length(), 12));
      add(segments, "NA", EcgLeads.codeOf(name), mdcName, place, samples).set(18, device);
      add(segments, "NM", "68320", "MDC_ATTR_SAMPLE_RATE", place + ".1", plain(chunk.rateHz()))
          .set(6, "264640", "MDC_DIM_HZ", "MDC");
      String scale = plain(chunk.microvoltsPerCount()[lead]);
      add(segments, "NM", "67945", "MDC_ATTR_SA_MSMT_RES", place + ".2", scale)
          .set(6, "266419", "MDC_DIM_MICRO_VOLT", "MDC");
    }
    return Segment.message(segments);
  }

  /** The point of care, room and bed that give this id when they are joined by dashes. */
  private static String[] location(String bed) {
    return bed.matches("[^-\\s]+(-[^-\\s]+)+") ? bed.split("-", 3) : new String[] {"", "", bed};
  }

  private static Segment add(
      List<Segment> segments,
      String type,
      String code,
      String name,
      String place,
      String... value) {
    Segment observation =
        new Segment("OBX")
            .set(1, Integer.toString(segments.size() - 2))
            .set(2, type)
            .set(3, code, name, "MDC")
            .set(4, place)
            .set(5, value)
            .set(11, "R");
    segments.add(observation);
    return observation;
  }

  private static String plain(double value) {
    return BigDecimal.valueOf(value).stripTrailingZeros().toPlainString();
  }
}
