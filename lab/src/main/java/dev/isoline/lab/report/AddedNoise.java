package dev.isoline.lab.report;

import dev.isoline.ecg.Chunk;
import dev.isoline.lab.scoring.AnnotatedRecord;
import dev.isoline.records.files.NoiseMix;
import dev.isoline.records.files.Signal;
import java.util.Arrays;
import java.util.List;

/** Recorded noise to add to every lead throughout a record. */
public record AddedNoise(NoiseMix mix, double snrDb) {

  private static final int CHUNK_SAMPLES = 4096;

  /** The QRS size is taken at the reference beats, so it does not depend on any detector. */
  List<Chunk> addTo(AnnotatedRecord record) {
    Signal clean = Signal.of(record.recording());
    double[] rMillis =
        record
            .beats()
            .map(beats -> beats.rMillis())
            .orElseGet(() -> record.waves().stream().mapToDouble(beat -> beat.rMillis()).toArray());
    long[] rSamples =
        Arrays.stream(rMillis).mapToLong(t -> Math.round(t * clean.rateHz() / 1000)).toArray();
    double[] sizes =
        Arrays.stream(clean.microvolts())
            .mapToDouble(lead -> NoiseMix.qrsMicrovolts(lead, clean.rateHz(), rSamples))
            .toArray();
    return mix.addTo(clean, sizes, snrDb, 0).chunks(CHUNK_SAMPLES);
  }
}
