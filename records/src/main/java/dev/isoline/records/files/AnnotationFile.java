package dev.isoline.records.files;

import dev.isoline.ecg.Beat;
import dev.isoline.ecg.Event;
import dev.isoline.ecg.Marks;
import dev.isoline.records.text.Texts;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.function.Consumer;

/**
 * Writes beats as a WFDB annotation file, marked as the QT Database is: {@code ( p ) ( N ) t )},
 * with the {@code num} of an onset or end 0 for P, 1 for QRS and 2 for T. The file appears on
 * closing.
 */
public final class AnnotationFile implements Consumer<Event>, AutoCloseable {

  /** The file's ending, which WFDB calls the annotator. */
  public static final String ANNOTATOR = "iso";

  private static final int MAX_STEP = 0x3FF;

  private record Mark(long sample, long order, char symbol, int num) {}

  private final PendingFile file;
  private final double rateHz;

  /** A late T end can follow the next P onset, and the file has to be in order of time. */
  private final PriorityQueue<Mark> waiting =
      new PriorityQueue<>(Comparator.comparingLong(Mark::sample).thenComparingLong(Mark::order));

  private long added;
  private long sample;
  private int num;
  private boolean discarded;

  public AnnotationFile(Path folder, String record, double rateHz) {
    this.file = new PendingFile(folder.resolve(record + "." + ANNOTATOR));
    this.rateHz = rateHz;
    // Tells WFDB that times count samples at this rate, where it would otherwise count frames.
    byte[] note = ("## time resolution: " + Texts.plain(rateHz)).getBytes(StandardCharsets.UTF_8);
    write(new Mark(0, 0, '"', 0));
    word(Annotations.AUX, note.length);
    file.write(Arrays.copyOf(note, note.length + note.length % 2));
  }

  @Override
  public void accept(Event event) {
    if (!(event instanceof Beat beat)) {
      return;
    }
    double rMillis = (double) beat.rMicros() / 1000;
    Marks marks = beat.marks();
    writeUpTo(sampleAt(rMillis - 1000));
    add(rMillis + marks.pOn(), '(', 0);
    add(rMillis + marks.pPeak(), 'p', 0);
    add(rMillis + marks.pOff(), ')', 0);
    add(rMillis + marks.qrsOn(), '(', 1);
    add(rMillis, symbol(beat.kind()), 0);
    add(rMillis + marks.qrsOff(), ')', 1);
    add(rMillis + marks.tPeak(), 't', 0);
    add(rMillis + marks.tOff(), ')', 2);
  }

  /** Drops what was written; an earlier file of the same name stays. */
  public void discard() {
    discarded = true;
    file.discard();
  }

  @Override
  public void close() {
    if (!discarded) {
      writeUpTo(Long.MAX_VALUE);
      word(0, 0);
      file.finish();
    }
  }

  /** Another shape need not be ventricular, so it is "unclassified", not V. */
  private static char symbol(Beat.Kind kind) {
    return switch (kind) {
      case NORMAL -> 'N';
      case PREMATURE -> 'S';
      case ECTOPIC, UNKNOWN -> 'Q';
    };
  }

  private void add(double millis, char symbol, int waveNum) {
    if (millis >= 0) {
      waiting.add(new Mark(sampleAt(millis), added++, symbol, waveNum));
    }
  }

  private long sampleAt(double millis) {
    return Math.round(millis * rateHz / 1000);
  }

  private void writeUpTo(long lastSample) {
    while (!waiting.isEmpty() && waiting.element().sample <= lastSample) {
      write(waiting.remove());
    }
  }

  private void write(Mark mark) {
    while (mark.sample < sample || mark.sample - sample > MAX_STEP) {
      int skip =
          (int) Math.max(-Integer.MAX_VALUE, Math.min(Integer.MAX_VALUE, mark.sample - sample));
      word(Annotations.SKIP, 0);
      word(0, skip >> 16);
      word(0, skip);
      sample += skip;
    }
    word(Annotations.SYMBOLS.indexOf(mark.symbol), (int) (mark.sample - sample));
    sample = mark.sample;
    if (mark.num != num) {
      num = mark.num;
      word(Annotations.NUM, num);
    }
  }

  private void word(int code, int value) {
    int word = (code << 10) | value;
    file.write(new byte[] {(byte) word, (byte) (word >> 8)});
  }
}
