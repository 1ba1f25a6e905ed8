package dev.isoline.ops.internal.bench;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.Recording;
import dev.isoline.records.Simulator;
import dev.isoline.records.files.ReferenceData;
import dev.isoline.schemas.avro.LeadSignal;
import dev.isoline.schemas.avro.SampleChunk;
import dev.isoline.schemas.mapping.Chunks;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** Endless ECG for any number of beds: two leads at 250 Hz in chunks of one second. */
public final class Load {

  private static final int RATE_HZ = 250;
  private static final int PATIENTS = 35;
  private static final int SIMULATED_SECONDS = 300;

  /** Spreads the beds of one patient over that patient's recording. */
  private static final int SECONDS_BETWEEN_BEDS = 37;

  private final String source;
  private final List<List<SampleChunk>> patients;

  private Load(String source, List<List<SampleChunk>> patients) {
    this.source = source;
    this.patients = patients;
  }

  /** Every third record of the QT Database, or simulated patients when that is not at hand. */
  public static Load best() {
    List<Path> files = ReferenceData.find("qtdb").map(Recording::expand).orElse(List.of());
    List<List<SampleChunk>> real =
        IntStream.iterate(0, index -> index < files.size(), index -> index + 3)
            .mapToObj(index -> Recording.open(files.get(index)))
            .filter(record -> record.rateHz() == RATE_HZ && record.leads().size() == 2)
            .map(Load::seconds)
            .toList();
    return real.isEmpty() ? simulated(PATIENTS) : new Load("qtdb", real);
  }

  static Load simulated(int patients) {
    return new Load(
        "simulated",
        IntStream.range(0, patients)
            .mapToObj(seed -> new Simulator(seed).heartRateBpm(55 + seed))
            .map(patient -> seconds(patient.nextSeconds(SIMULATED_SECONDS)))
            .toList());
  }

  static String bedId(int bed) {
    return "bench-" + bed;
  }

  String source() {
    return source;
  }

  /** One second of a bed whose signal began at this time. */
  SampleChunk chunk(int bed, int second, long originMicros) {
    List<SampleChunk> seconds = patients.get(bed % patients.size());
    int first = bed / patients.size() * SECONDS_BETWEEN_BEDS;
    SampleChunk stored = seconds.get((first + second) % seconds.size());
    List<LeadSignal> leads = stored.getLeads();
    long startMicros = originMicros + second * 1_000_000L;
    return new SampleChunk(
        startMicros, (double) RATE_HZ, leads, stored.getBytesPerSample(), false, false);
  }

  private static List<SampleChunk> seconds(Iterable<Chunk> signal) {
    List<SampleChunk> seconds = new ArrayList<>();
    for (Chunk chunk : signal) {
      for (int from = 0; from + RATE_HZ <= chunk.length(); from += RATE_HZ) {
        seconds.add(Chunks.toAvro(chunk.slice(from, from + RATE_HZ)));
      }
    }
    return seconds;
  }
}
