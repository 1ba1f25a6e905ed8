package dev.isoline.lab.detector;

import static dev.isoline.lab.detector.BeatTrack.samples;

import dev.isoline.ecg.Strip;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntPredicate;

/** What a ward does to a signal, each to a random degree. They change a scene in place. */
final class Disturbances {

  private final BeatTrack scene;
  private final float[][] leads;
  private final float[] qrsMicrovolts;
  private final SplittableRandom random;
  private int[] beats;

  private record Span(int from, int to) {}

  Disturbances(BeatTrack scene, SplittableRandom random) {
    this.scene = scene;
    this.random = random;
    leads = scene.microvolts();
    beats = scene.beats();
    qrsMicrovolts = new float[leads.length];
    for (int lead = 0; lead < leads.length; lead++) {
      qrsMicrovolts[lead] = Math.max(100, scene.qrsMicrovolts(lead));
    }
  }

  BeatTrack result() {
    return new BeatTrack(leads, beats, scene.known());
  }

  void changeGain() {
    float size = between(130, 4000);
    for (int lead = 0; lead < leads.length; lead++) {
      float gain = size * between(0.7, 1.4) / qrsMicrovolts[lead];
      scale(leads[lead], whole(), gain);
      qrsMicrovolts[lead] *= gain;
    }
  }

  void stepGain() {
    var span = new Span(random.nextInt(scene.length()), scene.length());
    float gain = between(0.05, 6);
    for (int lead = 0; lead < leads.length; lead++) {
      scale(leads[lead], span, Math.max(gain, 120 / qrsMicrovolts[lead]));
    }
  }

  void raiseTWaves() {
    float delay = between(samples(200), samples(480));
    float width = between(samples(36), samples(75));
    for (int lead = 0; lead < leads.length; lead++) {
      float height = sign() * between(0.3, 1.8) * qrsMicrovolts[lead];
      for (int beat = 0; beat + 1 < beats.length; beat++) {
        float squeeze = Math.min(1, 0.55f * (beats[beat + 1] - beats[beat]) / delay);
        addBump(
            leads[lead],
            beats[beat] + squeeze * delay,
            Math.max(samples(32), squeeze * width),
            height);
      }
    }
  }

  /** Puts a wide, smooth complex with an opposite T wave in place of some beats. */
  void widenBeats() {
    int every = 1 + random.nextInt(4);
    float width = between(4, 8);
    for (int lead = 0; lead < leads.length; lead++) {
      float height = sign() * between(0.7, 3) * qrsMicrovolts[lead];
      float rebound = random.nextFloat() * random.nextFloat();
      for (int beat = 1; beat + 1 < beats.length; beat += every) {
        int gap = beats[beat + 1] - beats[beat];
        int index = beats[beat];
        bridge(leads[lead], Math.max(beats[beat - 1], index - samples(220)), index + gap / 2);
        addBump(leads[lead], index, width, height);
        addBump(leads[lead], index + 2 * width, width, -rebound * height);
        addBump(
            leads[lead],
            index + Math.min(samples(280), gap / 2f),
            Math.min(samples(60), gap / 8f),
            -0.35f * height);
      }
    }
  }

  void addAtrialFlutter() {
    float period = between(samples(170), samples(260));
    for (int lead = 0; lead < leads.length; lead++) {
      float height = sign() * between(0.05, 0.3) * qrsMicrovolts[lead];
      for (int i = 0; i < scene.length(); i++) {
        float phase = i / period % 1;
        leads[lead][i] += height * (Math.min(phase / 0.7f, (1 - phase) / 0.3f) - 0.5f);
      }
    }
  }

  /** Takes out QRS and T but leaves P: of every beat for a while, or of all but every few. */
  void blockConduction() {
    int conducted = random.nextBoolean() ? Integer.MAX_VALUE : 2 + random.nextInt(2);
    Span span = conducted == Integer.MAX_VALUE ? part() : whole();
    int[] all = beats;
    for (int beat = 1; beat + 1 < all.length; beat++) {
      int index = all[beat];
      int gap = all[beat + 1] - index;
      if (beat % conducted != 0 && index >= span.from && index < span.to && gap > samples(500)) {
        int end = index + Math.min(samples(500), gap - samples(220));
        for (float[] lead : leads) {
          bridge(lead, Math.max(0, index - samples(88)), end);
        }
        removeBeats(other -> other == index);
      }
    }
  }

  /** Before the P wave, before the QRS, or at a rate of their own. */
  void addPacingSpikes() {
    int[] spikes = beats;
    int kind = random.nextInt(3);
    int ahead = samples(kind == 0 ? between(140, 280) : between(30, 80));
    if (kind == 2) {
      int period = samples(between(600, 1200));
      spikes = new int[scene.length() / period];
      Arrays.setAll(spikes, i -> i * period);
    }
    float width = between(0.4, 1.2);
    float rebound = random.nextFloat() * random.nextFloat();
    for (int lead = 0; lead < leads.length; lead++) {
      float height = sign() * between(0.2, 5) * qrsMicrovolts[lead];
      for (int spike : spikes) {
        float place = spike - ahead + random.nextFloat();
        addBump(leads[lead], place, width, height);
        addBump(leads[lead], place + 2, 2 * width, -rebound * height / 2);
      }
    }
  }

  /** No beats for a while: P waves at most, and whatever is added next. They may return smaller. */
  void silence() {
    Span span = part();
    int period = random.nextBoolean() ? samples(between(450, 1200)) : scene.length();
    float width = between(4, 8);
    float gainAfter = between(0.12, 2);
    for (int lead = 0; lead < leads.length; lead++) {
      bridge(leads[lead], span.from, span.to - 1);
      scale(
          leads[lead],
          new Span(span.to, scene.length()),
          Math.max(gainAfter, 120 / qrsMicrovolts[lead]));
      float height = sign() * Math.min(300, between(0.05, 0.25) * qrsMicrovolts[lead]);
      for (int p = span.from + period; p < span.to; p += period) {
        addBump(leads[lead], p, width, height);
      }
    }
    removeBeats(beat -> beat >= span.from && beat < span.to);
    scene.known().set(span.from, span.to);
    for (int edge : new int[] {span.from, span.to}) {
      scene.known().clear(Math.max(0, edge - samples(150)), edge + samples(150));
    }
  }

  void addRecordedNoise(List<float[]> noises) {
    addRecordedNoise(noises, random.nextInt(3) == 0 ? part() : whole(), between(0.04, 0.6));
  }

  /** Noise far larger than the beats, after which the detector must find its way back. */
  void drown(List<float[]> noises) {
    Span span = part();
    if (random.nextBoolean()) {
      addRecordedNoise(noises, span, between(0.6, 10));
    } else {
      addWhiteNoise(span, between(0.5, 20));
    }
  }

  private void addRecordedNoise(List<float[]> noises, Span span, float share) {
    boolean evenly = random.nextBoolean();
    int first = random.nextInt(noises.size());
    float speed = between(0.75, 1.5);
    double start = random.nextDouble();
    for (int lead = 0; lead < leads.length; lead++) {
      // Two leads get the two channels of one stretch, whose artefacts come together.
      float[] noise = noises.get(lead < 2 ? first ^ lead : random.nextInt(noises.size()));
      float gain = sign() * share * qrsMicrovolts[lead] * (evenly ? 1 : between(0.2, 2.5));
      double offset = start * (noise.length - 2 - speed * scene.length());
      for (int i = span.from; i < span.to; i++) {
        double place = offset + i * (double) speed;
        int before = (int) place;
        leads[lead][i] +=
            gain * (noise[before] + (float) (place - before) * (noise[before + 1] - noise[before]));
      }
    }
  }

  void addWhiteNoise() {
    addWhiteNoise(random.nextBoolean() ? part() : whole(), between(0.01, 0.25));
  }

  private void addWhiteNoise(Span span, float share) {
    for (int lead = 0; lead < leads.length; lead++) {
      float size = share * between(0.5, 2) * qrsMicrovolts[lead];
      for (int i = span.from; i < span.to; i++) {
        leads[lead][i] += size * (float) random.nextGaussian();
      }
    }
  }

  void addHum() {
    double step = 2 * Math.PI * (random.nextBoolean() ? 50 : 60) / Strip.RATE_HZ;
    for (int lead = 0; lead < leads.length; lead++) {
      float size = between(0.05, 1.5) * qrsMicrovolts[lead];
      for (int i = 0; i < scene.length(); i++) {
        leads[lead][i] += size * (float) StrictMath.sin(step * i);
      }
    }
  }

  /** Steps that die away. */
  void addElectrodePops() {
    for (int count = 1 + random.nextInt(5); count > 0; count--) {
      int lead = random.nextInt(leads.length);
      float level = sign() * between(0.5, 8) * qrsMicrovolts[lead];
      float decay = 1 - 1 / between(samples(40), samples(500));
      for (int i = random.nextInt(scene.length()); i < scene.length() && Math.abs(level) > 1; i++) {
        leads[lead][i] += level;
        level *= decay;
      }
    }
  }

  void clip() {
    for (int lead = 0; lead < leads.length; lead++) {
      float limit = between(0.25, 0.8) * qrsMicrovolts[lead];
      for (int i = 0; i < scene.length(); i++) {
        leads[lead][i] = Math.max(-limit, Math.min(limit, leads[lead][i]));
      }
    }
  }

  /** One of several leads loses the heart, and is left with nothing or with hiss. */
  void dropLead() {
    if (leads.length > 1) {
      int lead = random.nextInt(leads.length);
      float hiss = random.nextBoolean() ? 0 : between(1, 2000);
      Span span = part();
      for (int i = span.from; i < span.to; i++) {
        leads[lead][i] = hiss * (float) random.nextGaussian();
      }
    }
  }

  private void removeBeats(IntPredicate removed) {
    beats = Arrays.stream(beats).filter(removed.negate()).toArray();
  }

  private static void scale(float[] lead, Span span, float gain) {
    for (int i = span.from; i < span.to; i++) {
      lead[i] *= gain;
    }
  }

  private static void bridge(float[] lead, int from, int to) {
    for (int i = from + 1; i < to; i++) {
      lead[i] = lead[from] + (lead[to] - lead[from]) * (i - from) / (to - from);
    }
  }

  private static void addBump(float[] lead, float centre, float width, float height) {
    int end = Math.min(lead.length, (int) (centre + 4 * width) + 1);
    for (int i = Math.max(0, (int) (centre - 4 * width)); i < end; i++) {
      float distance = (i - centre) / width;
      lead[i] += height * (float) StrictMath.exp(-distance * distance / 2);
    }
  }

  private Span whole() {
    return new Span(0, scene.length());
  }

  /** A third to two thirds of the scene, often at its start or its end. */
  private Span part() {
    int length = scene.length() / 3 + random.nextInt(scene.length() / 3);
    int from = random.nextInt(scene.length()) - length / 2;
    from = Math.max(0, Math.min(scene.length() - length, from));
    return new Span(from, from + length);
  }

  private float between(double low, double high) {
    return logUniform(random, low, high);
  }

  static float logUniform(SplittableRandom random, double low, double high) {
    return (float) (low * StrictMath.pow(high / low, random.nextDouble()));
  }

  private int sign() {
    return random.nextBoolean() ? 1 : -1;
  }
}
