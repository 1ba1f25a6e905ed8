package dev.isoline.hospital.wcm;

import dev.isoline.ecg.Chunk;
import dev.isoline.hospital.hl7.Hl7Message;
import dev.isoline.hospital.hl7.Hl7Times;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The ECG in one ORU^R01. Numerics, other waves and everything about the patient are passed over.
 *
 * @param device the equipment id in OBX-18; empty if there is none
 * @param chunks one for each start time, oldest first
 * @param leftOut leads that cannot share a chunk with the rest: at another rate, or past the
 *     twelfth
 */
public record Waveforms(String device, List<Chunk> chunks, List<String> leftOut) {

  public static final int MAX_WAVES = 256;
  public static final int MAX_SEGMENTS = 4096;

  private static final Set<String> CONTINUOUS =
      Set.of("69121", "MDC_OBS_WAVE_CTS", "CONTINUOUS WAVEFORM", "WAVEFORM");
  private static final Set<String> SNAPSHOT =
      Set.of("69122", "MDC_OBS_WAVE_NONCTS", "BOUNDED WAVEFORM");

  /**
   * Whatever is wrong is an {@link IllegalArgumentException} that names it and quotes no value.
   *
   * @param zone of times that state none, if MSH-7 states none either
   * @param microvoltsIn the microvolts in a unit, given by its symbol or code, if it is a voltage
   * @param maxSamples in all leads together
   */
  public static Waveforms in(
      Hl7Message message,
      ZoneId zone,
      Function<String, Optional<Double>> microvoltsIn,
      int maxSamples) {
    List<Hl7Message> segments = message.segments();
    if (segments.size() > MAX_SEGMENTS) {
      throw new IllegalArgumentException("the message has over " + MAX_SEGMENTS + " segments");
    }
    if (segments.stream()
            .filter(segment -> segment.name().equals("PV1"))
            .map(visit -> visit.components("PV1", 3))
            .distinct()
            .count()
        > 1) {
      throw new IllegalArgumentException("the message names several beds; send one message a bed");
    }
    List<LeadObservation> waves =
        waves(segments, Hl7Times.zoneOf(message.get("MSH", 7)).orElse(zone));
    if (waves.isEmpty() && hasEcgOutsideSnapshots(segments)) {
      throw new IllegalArgumentException(
          "the ECG is not under an OBR whose OBR-4 is 69121^MDC_OBS_WAVE_CTS");
    }
    List<String> leftOut = new ArrayList<>();
    Map<Long, List<Chunk>> byStart = new TreeMap<>();
    double rateHz = usualRate(waves);
    for (LeadObservation wave : waves) {
      List<Chunk> together = byStart.getOrDefault(wave.startMicros, new ArrayList<>());
      if (wave.rateHz() != rateHz || together.size() == Chunk.MAX_LEADS) {
        leftOut.add(wave.lead);
      } else {
        together.add(wave.read(microvoltsIn));
        byStart.put(wave.startMicros, together);
      }
      if (byStart.values().stream().mapToLong(leads -> (long) leads.size() * longest(leads)).sum()
          > maxSamples) {
        throw new IllegalArgumentException(
            "over " + maxSamples + " ECG samples in all leads together: send shorter messages");
      }
    }
    List<Chunk> chunks = byStart.values().stream().map(Waveforms::joined).toList();
    return new Waveforms(device(segments, waves), chunks, leftOut.stream().distinct().toList());
  }

  private static List<LeadObservation> waves(List<Hl7Message> segments, ZoneId zone) {
    List<LeadObservation> waves = new ArrayList<>();
    List<Hl7Message> shared = new ArrayList<>();
    Map<String, LeadObservation> byPlace = new HashMap<>();
    @Nullable Hl7Message request = null;
    boolean beforeWaves = true;
    for (Hl7Message segment : segments) {
      if (segment.name().equals("OBR")) {
        request = isOneOf(CONTINUOUS, segment) ? segment : null;
        shared.clear();
        byPlace.clear();
        beforeWaves = true;
      }
      if (request == null || !segment.name().equals("OBX")) {
        continue;
      }
      if (segment.get("OBX", 2).equals("NA")) {
        beforeWaves = false;
        byPlace.remove(segment.get("OBX", 4));
        Optional<String> lead = leadOf(segment);
        if (lead.isPresent()) {
          if (waves.size() == MAX_WAVES) {
            throw new IllegalArgumentException("the message has over " + MAX_WAVES + " ECG waves");
          }
          waves.add(wave(lead.get(), request, segment, shared, zone));
          byPlace.put(segment.get("OBX", 4), waves.get(waves.size() - 1));
        }
      } else if (beforeWaves) {
        shared.add(segment);
      } else {
        String place = segment.get("OBX", 4);
        byPlace.forEach(
            (owner, wave) -> {
              if (place.startsWith(owner + ".")) {
                wave.attributes.add(segment);
              }
            });
      }
    }
    return waves;
  }

  /** A sender with another name for its waves must not be told that they were taken. */
  private static boolean hasEcgOutsideSnapshots(List<Hl7Message> segments) {
    boolean snapshot = false;
    for (Hl7Message segment : segments) {
      if (segment.name().equals("OBR")) {
        snapshot = isOneOf(SNAPSHOT, segment);
      } else if (!snapshot && segment.get("OBX", 2).equals("NA") && leadOf(segment).isPresent()) {
        return true;
      }
    }
    return false;
  }

  private static boolean isOneOf(Set<String> kinds, Hl7Message request) {
    return request.components("OBR", 4).stream().map(String::strip).anyMatch(kinds::contains);
  }

  private static Optional<String> leadOf(Hl7Message samples) {
    return EcgLeads.of(samples.get("OBX", 3), samples.get("OBX", 3, 2));
  }

  private static LeadObservation wave(
      String lead, Hl7Message request, Hl7Message samples, List<Hl7Message> shared, ZoneId zone) {
    String stated = request.get("OBR", 7);
    long startMicros =
        micros(stated.isEmpty() ? samples.get("OBX", 14) : stated, zone)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "OBR-7 must be the time of the first sample, as 20260301080000.250+0100"));
    long endMicros = micros(request.get("OBR", 8), zone).orElse(startMicros);
    return new LeadObservation(lead, startMicros, endMicros - startMicros, samples, shared);
  }

  private static Optional<Long> micros(String time, ZoneId zone) {
    return Hl7Times.parse(time, zone)
        .filter(unused -> time.strip().matches("\\d{14}.*"))
        .map((Instant instant) -> instant.getEpochSecond() * 1_000_000 + instant.getNano() / 1000);
  }

  /** The rate of most leads; of two such, the higher. */
  private static double usualRate(List<LeadObservation> waves) {
    List<Double> rates = waves.stream().map(LeadObservation::rateHz).toList();
    return rates.stream()
        .max(
            Comparator.<Double>comparingInt(rate -> Collections.frequency(rates, rate))
                .thenComparing(Comparator.naturalOrder()))
        .orElse(0.0);
  }

  /** A sender may leave out the separators of absent samples at the end, so leads are padded. */
  private static Chunk joined(List<Chunk> leads) {
    List<String> names = new ArrayList<>();
    int[][] counts = new int[leads.size()][longest(leads)];
    double[] scales = new double[leads.size()];
    for (int i = 0; i < counts.length; i++) {
      Chunk lead = leads.get(i);
      String name = lead.leads().get(0);
      names.add(names.contains(name) ? name + " " + (i + 1) : name);
      scales[i] = lead.microvoltsPerCount()[0];
      Arrays.fill(counts[i], Chunk.MISSING);
      System.arraycopy(lead.counts()[0], 0, counts[i], 0, lead.length());
    }
    return new Chunk(leads.get(0).startMicros(), leads.get(0).rateHz(), names, scales, counts);
  }

  private static int longest(List<Chunk> leads) {
    return leads.stream().mapToInt(Chunk::length).max().orElse(0);
  }

  /**
   * The id of the whole monitor if it is given, else that on an ECG wave, else any. MSH-3 and OBR-3
   * will not do: they name the vendor's gateway, which all beds share.
   */
  private static String device(List<Hl7Message> segments, List<LeadObservation> waves) {
    List<Hl7Message> sources = new ArrayList<>();
    segments.stream()
        .filter(segment -> segment.get("OBX", 4).endsWith(".0.0.0"))
        .forEach(sources::add);
    waves.forEach(wave -> sources.add(wave.samples));
    sources.addAll(segments);
    return sources.stream()
        .map(segment -> segment.get("OBX", 18).strip())
        .filter(id -> !id.isEmpty())
        .findFirst()
        .orElse("");
  }
}
