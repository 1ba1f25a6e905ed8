package dev.isoline.records.chain;

import dev.isoline.ecg.stage.Statistics;
import dev.isoline.records.Recording;
import dev.isoline.records.files.Annotation;
import dev.isoline.records.files.Annotations;
import dev.isoline.records.files.Signal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * A made-up course at 60 bpm, from one patient's beat with its ST-T stretched and another's
 * ventricular beat. Times in a beat are milliseconds from its QRS onset.
 */
final class Course {

  private static final int RATE_HZ = 250;
  private static final int BEFORE = 240;

  /** The median of some marked beats, levelled to zero at both ends. */
  record Shape(double[][] leads, double qrsMillis, double qtMillis) {

    /** From a QT Database record, with the cardiologist's marks. */
    static Shape conducted(String name) {
      Path record = Recordings.find("qtdb/" + name);
      List<Annotation> marks = Annotations.read(record, "q1c");
      List<long[]> beats = new ArrayList<>();
      for (int i = 1; i + 4 < marks.size(); i++) {
        int t = marks.get(i + 2).symbol().equals("(") ? i + 3 : i + 2;
        if (marks.get(i).symbol().equals("N") && marks.get(t).symbol().equals("t")) {
          long onset = marks.get(i - 1).sample();
          beats.add(
              new long[] {
                onset, marks.get(i + 1).sample() - onset, marks.get(t + 1).sample() - onset
              });
        }
      }
      double qrs = 4 * Statistics.median(beats.stream().mapToDouble(beat -> beat[1]).toArray());
      double qt = 4 * Statistics.median(beats.stream().mapToDouble(beat -> beat[2]).toArray());
      double[] onsets = beats.stream().mapToDouble(beat -> 4 * beat[0]).toArray();
      return new Shape(median(record, onsets, -BEFORE, (int) qt + 40), qrs, qt);
    }

    static Shape ventricular(String name) {
      Path record = Recordings.find("mitdb/" + name);
      double[] onsets =
          Annotations.read(record, "atr").stream()
              .filter(mark -> mark.symbol().equals("V"))
              .skip(2)
              .limit(30)
              .mapToDouble(mark -> mark.sample() / 0.36 - 70)
              .toArray();
      return new Shape(median(record, onsets, -10, 480), 150, 480);
    }

    private static double[][] median(Path record, double[] onsets, int from, int to) {
      Signal signal = Signal.of(Recording.open(record));
      double[][] leads = new double[2][BEFORE + to + 1];
      for (int lead = 0; lead < 2; lead++) {
        double[] x = signal.microvolts()[lead];
        double[] beat = leads[lead];
        for (int millis = from; millis <= to; millis++) {
          int at = millis;
          beat[BEFORE + at] =
              Statistics.median(
                  IntStream.range(0, onsets.length)
                      .mapToDouble(
                          i ->
                              x[(int) ((onsets[i] + at) * signal.rateHz() / 1000)]
                                  - x[(int) ((onsets[i] + from) * signal.rateHz() / 1000)])
                      .toArray());
        }
        double drift = beat[BEFORE + to];
        for (int millis = from; millis <= to; millis++) {
          beat[BEFORE + millis] -= drift * (millis - from) / (to - from);
        }
      }
      return leads;
    }
  }

  private final Shape conducted;
  private final Shape ventricular;
  private final double[][] leads = new double[2][900 * RATE_HZ];
  private final Random random = new Random(1);
  private int second = 1;
  private double wideningMillis;

  Course(Shape conducted, Shape ventricular) {
    this.conducted = conducted;
    this.ventricular = ventricular;
  }

  /** The QRS is this much wider from now on, and the QT this much longer than it is given. */
  Course widen(double millis) {
    wideningMillis = millis;
    return this;
  }

  /** The beats take the QTs in turn. */
  Course sinus(int seconds, double... qtMillis) {
    for (int i = 0; i < seconds; i++) {
      beat(qtMillis[i % qtMillis.length]);
    }
    return this;
  }

  Course bigeminy(int seconds, double qtMillis) {
    for (int i = 0; i < seconds; i += 2) {
      place(ventricular, beat(qtMillis) + qtMillis + 60, ventricular.qtMillis(), 0);
      second++;
    }
    return this;
  }

  /** Ventricular beats at 190 bpm. */
  Course run(int beats, double qtMillis) {
    double start = beat(qtMillis) + qtMillis;
    for (int i = 0; i < beats; i++) {
      place(ventricular, start + 315 * i, 340, 0);
    }
    second += 1 + beats * 315 / 1000;
    return this;
  }

  /** A pause, and one beat after it. */
  Course pause(double qtMillis) {
    second++;
    return sinus(1, qtMillis);
  }

  Signal signal() {
    for (double[] lead : leads) {
      for (int i = 0; i < lead.length; i++) {
        lead[i] += 12 * random.nextGaussian() + 80 * Math.sin(i / 170.0);
      }
    }
    return new Signal(RATE_HZ, List.of("A", "B"), leads).slice(0, second * RATE_HZ);
  }

  private double beat(double qtMillis) {
    double onset = 1000 * second++ + 10 * random.nextGaussian();
    place(conducted, onset, qtMillis, wideningMillis);
    return onset;
  }

  private void place(Shape shape, double onsetMillis, double qtMillis, double widening) {
    double qrs = shape.qrsMillis();
    for (int i = (int) (onsetMillis - BEFORE) / 4 + 1; i < leads[0].length; i++) {
      double at = 4 * i - onsetMillis;
      if (at > qrs + widening) {
        double inT = Math.min(at - widening, qtMillis) - qrs;
        at =
            qrs
                + inT * (shape.qtMillis() - qrs) / (qtMillis - qrs)
                + Math.max(0, at - widening - qtMillis);
      } else if (at > 0) {
        at *= qrs / (qrs + widening);
      }
      if (BEFORE + at >= shape.leads()[0].length) {
        return;
      }
      for (int lead = 0; lead < 2; lead++) {
        leads[lead][i] += shape.leads()[lead][(int) (BEFORE + at)];
      }
    }
  }
}
