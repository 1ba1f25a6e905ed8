package dev.isoline.producers.gateway;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.VoltageUnit;
import dev.isoline.schemas.mapping.BedIds;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Optional;

/**
 * All that the gateway keeps of a request.
 *
 * @param bed may be empty if a device is named, until its assignment has found it
 * @param device empty if the sender names none
 */
record BedChunk(String bed, String device, boolean assigned, Chunk chunk) {
  /** At four bytes a sample this fits Kafka's default limit of 1 MB a record. */
  static final int MAX_SAMPLES = 200_000;

  static final String UNITS = "uV, mV or V";

  private static final double MAX_MICROVOLTS = 1e6;

  BedChunk {
    if (device.isEmpty() || !bed.isEmpty()) {
      BedIds.checked(bed);
    }
    if (!device.isEmpty()) {
      BedIds.checkedDevice(device);
    }
  }

  /** One lead; NaN is a missing sample. */
  record Lead(String name, double[] microvolts) {}

  static BedChunk of(String bed, String device, long startMicros, double rateHz, List<Lead> leads) {
    checkSampleCount(leads.stream().mapToLong(lead -> lead.microvolts().length).sum());
    for (int index = 0; index < leads.size(); index++) {
      for (double microvolts : leads.get(index).microvolts()) {
        if (Math.abs(microvolts) > MAX_MICROVOLTS) {
          throw new IllegalArgumentException(
              "lead " + index + " goes beyond 1 V, which is no ECG: check the unit and the scale");
        }
      }
    }
    List<String> names = leads.stream().map(Lead::name).toList();
    double[][] signals = leads.stream().map(Lead::microvolts).toArray(double[][]::new);
    return new BedChunk(
        bed, device, false, Chunk.ofMicrovolts(startMicros, rateHz, names, signals));
  }

  /** The microvolts in a unit given by its symbol or its ISO 11073 code, if it is a voltage. */
  static Optional<Double> microvoltsIn(String unit) {
    return VoltageUnit.parse(unit.replace("266419", "uV").replace("266418", "mV"))
        .filter(unused -> !unit.startsWith("M")) // in UCUM, MV is a megavolt
        .map(VoltageUnit::microvolts);
  }

  static void checkSampleCount(long samples) {
    if (samples > MAX_SAMPLES) {
      throw new IllegalArgumentException(
          "over " + MAX_SAMPLES + " samples in all leads together: send shorter chunks");
    }
  }

  /** A time with no zone is refused, since a guess would shift the bed's history by hours. */
  static long micros(String field, String time) {
    try {
      Instant instant = OffsetDateTime.parse(time).toInstant();
      return Math.addExact(
          Math.multiplyExact(instant.getEpochSecond(), 1_000_000L), instant.getNano() / 1000);
    } catch (DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException(
          field + " must be a time with its zone, such as 2026-03-01T08:00:00.250Z");
    }
  }
}
