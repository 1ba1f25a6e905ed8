package dev.isoline.schemas.mapping;

import static dev.isoline.schemas.mapping.Measurements.orNaN;
import static dev.isoline.schemas.mapping.Measurements.orNull;

import dev.isoline.ecg.AveragedBeat;
import dev.isoline.ecg.Baseline;
import dev.isoline.ecg.Chunk;
import dev.isoline.ecg.Marks;
import dev.isoline.ecg.Strip;
import dev.isoline.schemas.avro.BeatStrip;
import dev.isoline.schemas.avro.LeadSignal;
import dev.isoline.schemas.avro.PatientBaseline;
import dev.isoline.schemas.avro.WaveMarks;
import java.util.ArrayList;
import java.util.List;

/** Marks, averaged beats and baselines. A strip keeps 16 bits a sample; all else is exact. */
public final class Strips {

  /** A power of two, so that a strip which was read and is written again does not change. */
  private static final double FINEST_MICROVOLTS_PER_COUNT = 0.25;

  private Strips() {}

  public static WaveMarks toAvro(Marks marks) {
    return new WaveMarks(
        orNull(marks.pOn()),
        orNull(marks.pPeak()),
        orNull(marks.pOff()),
        orNull(marks.qrsOn()),
        orNull(marks.qrsOff()),
        orNull(marks.tPeak()),
        orNull(marks.tOff()));
  }

  public static Marks fromAvro(WaveMarks marks) {
    return new Marks(
        orNaN(marks.getPOnMillis()),
        orNaN(marks.getPPeakMillis()),
        orNaN(marks.getPOffMillis()),
        orNaN(marks.getQrsOnMillis()),
        orNaN(marks.getQrsOffMillis()),
        orNaN(marks.getTPeakMillis()),
        orNaN(marks.getTOffMillis()));
  }

  public static BeatStrip toAvro(AveragedBeat beat) {
    Strip strip = beat.strip();
    List<LeadSignal> leads = new ArrayList<>();
    for (int lead = 0; lead < strip.microvolts().length; lead++) {
      leads.add(pack(beat.leads().get(lead), strip.microvolts()[lead]));
    }
    return new BeatStrip(
        leads,
        toAvro(beat.marks()),
        orNull(strip.rrBeforeMillis()),
        orNull(strip.rrAfterMillis()),
        strip.beats());
  }

  /** Refuses a strip of the wrong shape with an {@link IllegalArgumentException}. */
  public static AveragedBeat fromAvro(BeatStrip record) {
    List<LeadSignal> leads = record.getLeads();
    if (leads.isEmpty() || leads.size() > Chunk.MAX_LEADS) {
      throw new IllegalArgumentException(
          "a strip of " + leads.size() + " leads is outside 1 to " + Chunk.MAX_LEADS);
    }
    return new AveragedBeat(
        leads.stream().map(LeadSignal::getName).toList(),
        new Strip(
            leads.stream().map(Strips::unpack).toArray(float[][]::new),
            orNaN(record.getRrBeforeMillis()),
            orNaN(record.getRrAfterMillis()),
            record.getBeats()),
        fromAvro(record.getMarks()));
  }

  public static PatientBaseline toAvro(Baseline baseline) {
    return new PatientBaseline(baseline.micros(), baseline.qtcMillis(), toAvro(baseline.beat()));
  }

  public static Baseline fromAvro(PatientBaseline record) {
    return new Baseline(record.getTimeMicros(), record.getQtcMillis(), fromAvro(record.getBeat()));
  }

  private static LeadSignal pack(String name, float[] microvolts) {
    double scale = FINEST_MICROVOLTS_PER_COUNT;
    for (float value : microvolts) {
      while (Math.abs(value) > scale * Short.MAX_VALUE) {
        scale *= 2;
      }
    }
    int[] counts = new int[microvolts.length];
    for (int i = 0; i < counts.length; i++) {
      counts[i] = (int) Math.rint(microvolts[i] / scale);
    }
    return new LeadSignal(name, scale, Chunks.pack(counts, Short.BYTES));
  }

  private static float[] unpack(LeadSignal signal) {
    int[] counts = Chunks.unpack(signal.getSamples(), Short.BYTES);
    if (counts.length != Strip.LENGTH) {
      throw new IllegalArgumentException(
          "a strip has " + counts.length + " samples a lead, not " + Strip.LENGTH);
    }
    float[] microvolts = new float[counts.length];
    for (int i = 0; i < counts.length; i++) {
      if (counts[i] != Chunk.MISSING) {
        microvolts[i] = (float) (counts[i] * signal.getMicrovoltsPerCount());
      }
      if (!Float.isFinite(microvolts[i])) {
        throw new IllegalArgumentException(
            "a strip's scale of " + signal.getMicrovoltsPerCount() + " microvolts is no voltage");
      }
    }
    return microvolts;
  }
}
