package dev.isoline.records;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Chunk;
import dev.isoline.records.internal.simulation.BeatSchedule;
import dev.isoline.records.internal.simulation.Interference;
import dev.isoline.records.internal.simulation.LeadShape;
import dev.isoline.records.text.Texts;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.SplittableRandom;

/**
 * An endless made ECG whose true marks are known: each wave is exactly zero outside them. The seed
 * decides the patient's shapes, rhythm and noise, and the samples do not depend on how they are cut
 * into chunks. A setting may change at any time and shows within two beats. Not thread-safe.
 *
 * <p>It starts at 70 bpm with QTc 410, PR 160 and QRS 92 ms, 80 µV of wander and 8 µV of muscle
 * noise.
 */
public final class Simulator {

  /** No wave lies further from its R mark. */
  private static final double BEFORE_R_SECONDS = 0.7;

  private static final double AFTER_R_SECONDS = 1.5;

  private final double rateHz;
  private final List<String> leads;
  private final BeatSchedule rhythm;
  private final LeadShape[] shapes;
  private final Interference[] interference;
  private final Deque<Beat> sounding = new ArrayDeque<>();
  private Interference.Levels levels = new Interference.Levels(80, 8, 0, 50);
  private double uWaveShare;
  private double tWaveScale = 1;
  private long originMicros;
  private long position;
  private List<Beat> latestBeats = List.of();

  /** Leads II and V5 at 250 Hz. */
  public Simulator(long seed) {
    this(seed, 250, List.of("II", "V5"));
  }

  /** A lead with one of the twelve standard names looks like that lead. */
  public Simulator(long seed, double rateHz, List<String> leads) {
    this.rateHz = checked("rate", rateHz, Chunk.MIN_RATE_HZ, Chunk.MAX_RATE_HZ);
    this.leads = List.copyOf(leads);
    checked("number of leads", leads.size(), 1, Chunk.MAX_LEADS);
    SplittableRandom random = new SplittableRandom(seed);
    this.rhythm = new BeatSchedule(random.split());
    long shapeSeed = random.nextLong();
    this.shapes = new LeadShape[leads.size()];
    this.interference = new Interference[leads.size()];
    for (int lead = 0; lead < shapes.length; lead++) {
      shapes[lead] = new LeadShape(leads.get(lead), shapeSeed, random.split());
      interference[lead] = new Interference(rateHz, rhythm.breathHz(), random.split());
    }
  }

  /** The time of the first sample; 0 unless set. */
  public Simulator startingAt(long micros) {
    originMicros = micros;
    return this;
  }

  public Simulator heartRateBpm(double bpm) {
    rhythm.heartRateBpm(checked("heart rate", bpm, 20, 250));
    return this;
  }

  /** QT follows the rate of about the last minute, so that Fridericia's QTc is this. */
  public Simulator qtcMillis(double millis) {
    rhythm.qtcMillis(checked("QTc", millis, 280, 800));
    return this;
  }

  public Simulator prMillis(double millis) {
    rhythm.prMillis(checked("PR", millis, 80, 500));
    return this;
  }

  public Simulator qrsMillis(double millis) {
    rhythm.qrsMillis(checked("QRS", millis, 50, 200));
    return this;
  }

  /** The chance that a ventricular beat follows a normal one; 1 is bigeminy. */
  public Simulator ectopicChance(double chance) {
    rhythm.ectopicChance(checked("chance of an ectopic beat", chance, 0, 1));
    return this;
  }

  /** An irregular rhythm with f waves and no P. */
  public Simulator atrialFibrillation(boolean present) {
    rhythm.fibrillating(present);
    return this;
  }

  /** The height of the U wave as a share of the usual T wave's; 0 unless set. */
  public Simulator uWaveShare(double share) {
    uWaveShare = checked("U wave share", share, 0, 2);
    return this;
  }

  /** Multiplies the T wave: 0 makes it flat and -1 inverts it. */
  public Simulator tWaveScale(double factor) {
    tWaveScale = checked("T wave scale", factor, -10, 10);
    return this;
  }

  /** Wander and muscle noise, each as a root mean square. */
  public Simulator noiseMicrovolts(double wander, double muscle) {
    checked("wander", wander, 0, 10_000);
    checked("muscle noise", muscle, 0, 10_000);
    levels = new Interference.Levels(wander, muscle, levels.humMicrovolts(), levels.mainsHz());
    return this;
  }

  /** Mains hum, as a root mean square. */
  public Simulator humMicrovolts(double hum, double mainsHz) {
    checked("hum", hum, 0, 10_000);
    checked("mains frequency", mainsHz, 1, 1000);
    levels =
        new Interference.Levels(levels.wanderMicrovolts(), levels.muscleMicrovolts(), hum, mainsHz);
    return this;
  }

  public double rateHz() {
    return rateHz;
  }

  public List<String> leads() {
    return leads;
  }

  /** When the next chunk starts. */
  public long nextMicros() {
    return originMicros + Math.round((double) position * 1e6 / rateHz);
  }

  /** The next samples, in counts of one microvolt. */
  public Chunk next(int samples) {
    double fromSeconds = (double) position / rateHz;
    double toSeconds = (double) (position + samples) / rateHz;
    while (sounding.isEmpty() || seconds(sounding.getLast()) - BEFORE_R_SECONDS < toSeconds) {
      sounding.add(rhythm.next());
    }
    while (seconds(sounding.getFirst()) + AFTER_R_SECONDS < fromSeconds) {
      sounding.removeFirst();
    }
    int[][] counts = new int[shapes.length][];
    Arrays.setAll(counts, lead -> render(lead, samples));
    latestBeats =
        sounding.stream()
            .filter(beat -> seconds(beat) >= fromSeconds && seconds(beat) < toSeconds)
            .map(this::onDeviceClock)
            .toList();
    double[] scales = new double[shapes.length];
    Arrays.fill(scales, 1);
    Chunk chunk = new Chunk(nextMicros(), rateHz, leads, scales, counts);
    position += samples;
    return chunk;
  }

  /** The next stretch in chunks of about a second; {@link #beats()} then covers all of it. */
  public List<Chunk> nextSeconds(double seconds) {
    List<Chunk> chunks = new ArrayList<>();
    List<Beat> beats = new ArrayList<>();
    int step = (int) Math.round(rateHz);
    for (long left = Math.round(seconds * rateHz); left > 0; left -= step) {
      chunks.add(next((int) Math.min(step, left)));
      beats.addAll(latestBeats);
    }
    latestBeats = List.copyOf(beats);
    return chunks;
  }

  /** The true beats whose R marks lie in the samples last given. */
  public List<Beat> beats() {
    return latestBeats;
  }

  private int[] render(int lead, int samples) {
    LeadShape.Canvas canvas = new LeadShape.Canvas(position, rateHz, new double[samples]);
    for (Beat beat : sounding) {
      double breath = Math.sin(2 * Math.PI * rhythm.breathHz() * seconds(beat));
      shapes[lead].draw(beat, breath, tWaveScale, uWaveShare, canvas);
    }
    interference[lead].add(canvas.microvolts(), position, levels, rhythm.isFibrillating());
    int[] counts = new int[samples];
    Arrays.setAll(counts, i -> (int) Math.round(canvas.microvolts()[i]));
    return counts;
  }

  private Beat onDeviceClock(Beat beat) {
    return new Beat(
        originMicros + beat.rMicros(),
        beat.marks(),
        beat.rrMillis(),
        beat.qtcMillis(),
        beat.kind(),
        beat.quality(),
        beat.engine(),
        beat.parameterVersion());
  }

  private static double seconds(Beat beat) {
    return (double) beat.rMicros() / 1e6;
  }

  private static double checked(String name, double value, int min, int max) {
    if (!(value >= min && value <= max)) {
      throw new IllegalArgumentException(
          name + " " + Texts.plain(value) + " is outside " + min + " to " + max);
    }
    return value;
  }
}
