package dev.isoline.records.internal.simulation;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Marks;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/** How one patient's beats look in one lead: a sum of arches, each zero outside its two feet. */
public final class LeadShape {

  private static final List<String> STANDARD =
      List.of("I", "II", "III", "AVR", "AVL", "AVF", "V1", "V2", "V3", "V4", "V5", "V6");

  /** Usual adult heights in microvolts: right and left atrium, Q, R, S, T and the ST segment. */
  private static final double[][] USUAL = {
    {55, 70, -70, 800, -150, 230, 20},
    {110, 100, -90, 1150, -230, 320, 30},
    {65, 35, -90, 480, -200, 120, 10},
    {-80, -85, 70, -920, 170, -270, -25},
    {25, 45, -70, 420, -190, 130, 10},
    {85, 65, -80, 780, -200, 210, 20},
    {75, -65, 210, -930, -260, -140, 40},
    {65, 25, 430, -1300, -430, 540, 90},
    {60, 45, 130, 900, -850, 530, 80},
    {55, 55, -60, 1500, -560, 460, 50},
    {55, 60, -100, 1450, -310, 370, 30},
    {50, 60, -100, 1100, -150, 270, 20}
  };

  private static final int ARCH_STEPS = 512;

  /** A foot sharper than a bell's, so that the true mark is also where the eye would put it. */
  private static final double[] ARCH =
      IntStream.rangeClosed(0, ARCH_STEPS)
          .mapToDouble(step -> Math.pow(Math.sin(Math.PI / 2 * step / ARCH_STEPS), 1.5))
          .toArray();

  private final double rightAtrium;
  private final double leftAtrium;
  private final double q;
  private final double r;
  private final double s;
  private final double t;
  private final double st;
  private final double ectopic;
  private final double breathDepth;
  private final double tRiseShare;

  /** The leads of one patient share {@code patientSeed}. */
  public LeadShape(String lead, long patientSeed, SplittableRandom random) {
    int known = STANDARD.indexOf(lead.toUpperCase(Locale.ROOT).replaceFirst("^ML", ""));
    double[] usual = USUAL[known >= 0 ? known : random.nextBoolean() ? 1 : 10];
    SplittableRandom patient = new SplittableRandom(patientSeed);
    double size = patient.nextDouble(0.8, 1.25);
    double tSize = size * patient.nextDouble(0.85, 1.2);
    this.tRiseShare = patient.nextDouble(0.45, 0.65);
    this.rightAtrium = usual[0] * size * random.nextDouble(0.8, 1.25);
    this.leftAtrium = usual[1] * size * random.nextDouble(0.8, 1.25);
    this.q = usual[2] * size * random.nextDouble(0.7, 1.4);
    this.r = usual[3] * size * random.nextDouble(0.75, 1.25);
    this.s = usual[4] * size * random.nextDouble(0.6, 1.6);
    this.t = usual[5] * tSize * random.nextDouble(0.8, 1.25);
    this.st = usual[6] * size * random.nextDouble(0.3, 1.5);
    this.ectopic = r * random.nextDouble(1.1, 1.6) * (random.nextBoolean() ? 1 : -1);
    this.breathDepth = random.nextDouble(-0.06, 0.06);
  }

  /** Adds the part of a beat that falls on the canvas. {@code breath} runs from -1 to 1. */
  public void draw(Beat beat, double breath, double tScale, double uShare, Canvas canvas) {
    Marks at = beat.marks();
    double rMillis = (double) beat.rMicros() / 1000;
    double gain = 1 + breathDepth * breath;
    double qrsOn = rMillis + at.qrsOn();
    double qrs = at.qrsMillis();
    double qrsOff = qrsOn + qrs;
    double tPeak = rMillis + at.tPeak();
    double tOff = rMillis + at.tOff();
    if (beat.kind() == Beat.Kind.ECTOPIC) {
      canvas.arch(qrsOn, rMillis, qrsOn + 0.85 * qrs, gain * ectopic);
      canvas.arch(qrsOn + 0.6 * qrs, qrsOn + 0.85 * qrs, qrsOff, -0.15 * ectopic);
      canvas.arch(qrsOn + 0.8 * qrs, tPeak, tOff, -0.35 * ectopic);
      return;
    }
    if (!Double.isNaN(at.pOn())) {
      double pOn = rMillis + at.pOn();
      double p = at.pOff() - at.pOn();
      canvas.arch(pOn, pOn + 0.38 * p, pOn + 0.8 * p, 0.8 * rightAtrium);
      canvas.arch(pOn + 0.2 * p, pOn + 0.62 * p, pOn + p, 0.8 * leftAtrium);
    }
    canvas.arch(qrsOn, qrsOn + 0.16 * qrs, qrsOn + 0.34 * qrs, gain * q);
    canvas.arch(qrsOn + 0.17 * qrs, rMillis, qrsOn + 0.7 * qrs, gain * r);
    canvas.arch(qrsOn + 0.52 * qrs, qrsOn + 0.72 * qrs, qrsOff, gain * s);
    canvas.arch(qrsOn + 0.7 * qrs, qrsOff + 20, tPeak, 0.5 * st * tScale);
    canvas.arch(qrsOff, tPeak, tOff, 0.3 * t * tScale);
    canvas.arch(tPeak - tRiseShare * (tPeak - qrsOff), tPeak, tOff, 0.7 * gain * t * tScale);
    canvas.arch(tOff + 10, tOff + 75, tOff + 170, uShare * t);
  }

  /** A stretch of one lead, whose first sample has this index in the simulation. */
  public record Canvas(long first, double rateHz, double[] microvolts) {

    void arch(double onMillis, double peakMillis, double offMillis, double height) {
      double perMilli = rateHz / 1000;
      long from = Math.max(first, (long) Math.ceil(onMillis * perMilli));
      long to = Math.min(first + microvolts.length, (long) Math.ceil(offMillis * perMilli));
      for (long index = from; index < to; index++) {
        double millis = (double) index / perMilli;
        double foot = millis < peakMillis ? onMillis : offMillis;
        int step = (int) Math.round(ARCH_STEPS * (millis - foot) / (peakMillis - foot));
        microvolts[(int) (index - first)] += height * ARCH[step];
      }
    }
  }
}
