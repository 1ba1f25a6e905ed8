package dev.isoline.records.internal.edf;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.text.Texts;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * The header of an EDF or BDF file. The fields that name the patient and the recording are never
 * read.
 *
 * @param sampleBytes 2 for EDF, 3 for BDF
 * @param continuous whether each data record starts where the one before ends
 */
record EdfHeader(
    Path file,
    int sampleBytes,
    boolean continuous,
    long records,
    double recordSeconds,
    int recordBytes,
    List<Signal> signals) {

  static final int PART_BYTES = 256;
  private static final int MAX_SIGNALS = 1024;
  private static final int MAX_RECORD_SAMPLES = 1 << 20;
  private static final int MAX_RECORD_BYTES = 32 << 20;

  /**
   * One signal's fields.
   *
   * @param offset where in a data record its samples start
   * @param unitsPerCount negative for an inverted range
   * @param zeroCount the count that stands for 0
   */
  record Signal(
      String label, String unit, int samples, int offset, double unitsPerCount, double zeroCount) {

    boolean isAnnotations() {
      return label.equals("EDF Annotations") || label.equals("BDF Annotations");
    }

    Channel toChannel(double recordSeconds) {
      String defect = "";
      if (samples == 0) {
        defect = "has no samples";
      } else if (!Double.isFinite(unitsPerCount) || !Double.isFinite(zeroCount)) {
        defect = "has no scale: its minimum equals its maximum, or is no number";
      }
      return new Channel(label, samples / recordSeconds, unit, defect);
    }
  }

  /** Where in the file a data record starts. */
  long offsetOf(long record) {
    return (long) PART_BYTES * (signals.size() + 1) + record * recordBytes;
  }

  /** The bytes of a sample in a file that starts so; 0 if it is neither EDF nor BDF. */
  static int sampleBytes(byte[] start) {
    String text = new String(start, StandardCharsets.ISO_8859_1);
    return text.startsWith("\377BIOSEMI") ? 3 : text.matches("(?s)0[ \\x00]{7}.*") ? 2 : 0;
  }

  static EdfHeader read(Path file, Notes notes) {
    byte[] start = FileBytes.at(file, 0, PART_BYTES * (MAX_SIGNALS + 1));
    int sampleBytes = sampleBytes(start);
    if (sampleBytes == 0) {
      throw new BadInputException(file, start.length == 0 ? "is empty" : "is no EDF or BDF file");
    }
    Fields fields = new Fields(file, new String(start, Charset.forName("windows-1252")));
    int count = (int) fields.whole(252, 4, "number of signals", 1, MAX_SIGNALS);
    if (fields.number(184, 8) != PART_BYTES * (count + 1.0)) {
      throw new BadInputException(
          file, "the length of its header does not fit the " + count + " signals that it promises");
    }
    List<Signal> signals = new ArrayList<>();
    int recordBytes = 0;
    for (int position = 0; position < count; position++) {
      Signal signal = fields.signal(position, count, recordBytes);
      signals.add(signal);
      recordBytes += signal.samples * sampleBytes;
      if (recordBytes > MAX_RECORD_BYTES) {
        throw new BadInputException(file, "a data record is over " + MAX_RECORD_BYTES + " bytes");
      }
    }
    long promised = fields.whole(236, 8, "number of data records", -1, 99_999_999);
    long dataBytes = FileBytes.size(file) - PART_BYTES * (count + 1L);
    long stored = recordBytes == 0 ? 0 : dataBytes / recordBytes;
    if (stored <= 0) {
      throw new BadInputException(file, "holds no whole data record");
    }
    if (stored < promised) {
      notes.add(
          "warning: it was cut off; reading the "
              + stored
              + " whole data records of the "
              + promised
              + " stated");
    } else if (promised > 0 && stored > promised) {
      notes.add(
          "warning: it holds " + stored + " data records; reading the " + promised + " stated");
    }
    boolean continuous = !fields.text(192, 44).matches("[EB]DF\\+D.*");
    long records = promised > 0 ? Math.min(promised, stored) : stored;
    return new EdfHeader(
        file, sampleBytes, continuous, records, fields.number(244, 8), recordBytes, signals);
  }

  /** The header as text. Each kind of field stands for all signals before the next kind starts. */
  private record Fields(Path file, String header) {

    Signal signal(int position, int count, int offset) {
      int start = PART_BYTES + 8 * position;
      double physicalMin = number(start + 104 * count, 8);
      double physicalMax = number(start + 112 * count, 8);
      double digitalMin = number(start + 120 * count, 8);
      double digitalMax = number(start + 128 * count, 8);
      double unitsPerCount = (physicalMax - physicalMin) / (digitalMax - digitalMin);
      String label = text(PART_BYTES + 16 * position, 16);
      return new Signal(
          label.isEmpty() ? "signal " + position : label,
          text(start + 96 * count, 8),
          (int) whole(start + 216 * count, 8, "samples a data record", 0, MAX_RECORD_SAMPLES),
          offset,
          unitsPerCount,
          digitalMin - physicalMin / unitsPerCount);
    }

    String text(int from, int length) {
      if (from + length > header.length()) {
        throw new BadInputException(file, "is truncated within its header");
      }
      return Texts.shortened(header.substring(from, from + length), length);
    }

    double number(int from, int length) {
      return Texts.number(text(from, length));
    }

    long whole(int from, int length, String what, int min, int max) {
      double value = number(from, length);
      if (value != Math.rint(value) || value < min || value > max) {
        String text = Texts.quoted(text(from, length));
        throw new BadInputException(
            file, what + " " + text + " is no whole number from " + min + " to " + max);
      }
      return (long) value;
    }
  }
}
