package dev.isoline.records;

import static dev.isoline.records.CartFiles.join;
import static dev.isoline.records.CartFiles.shorts;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Builds an SCP-ECG file of leads I, II and V1 at 500 Hz, in counts of 5 µV. */
final class ScpFile {
  private static final int BEAT_SAMPLES = 40;

  /** The samples from 0 that have a beat subtracted. Their middle half is never thinned. */
  private static final int BEAT_START = 10;

  private final int[][] counts;
  private byte[] tables = {};
  private IntFunction<String> code;
  private int differences;
  private boolean subtracting;
  private int thinning = 1;

  ScpFile(int[][] counts) {
    this.counts = counts;
  }

  ScpFile defaultTable() {
    tables = shorts(19_999);
    code =
        value -> {
          if (Math.abs(value) <= 8) {
            return "1".repeat(Math.abs(value)) + (value == 0 ? "0" : value > 0 ? "00" : "01");
          }
          return value == (byte) value
              ? "1111111110" + bits(value, 8)
              : "1111111111" + bits(value, 16);
        };
    return this;
  }

  /** In the first table 1 is zero, and 01 switches to the second, where 10 leads a whole value. */
  ScpFile ownTables() {
    tables =
        join(
            shorts(2, 2),
            entry(1, 1, 1, 0, 0b1),
            entry(2, 2, 0, 2, 0b10),
            shorts(2),
            entry(2, 18, 1, 0, 0b01),
            entry(1, 1, 0, 1, 0));
    code = value -> value == 0 ? "1" : "01" + "10" + bits(value, 16) + "0";
    return this;
  }

  ScpFile differences(int order) {
    differences = order;
    return this;
  }

  /** The reference beat is in counts of 10 µV. */
  ScpFile subtractingABeat() {
    subtracting = true;
    return this;
  }

  ScpFile thinnedBy(int factor) {
    thinning = factor;
    return this;
  }

  byte[] toBytes() {
    int length = counts[0].length;
    int[] beat =
        IntStream.range(0, BEAT_SAMPLES).map(i -> i >= 15 && i < 25 ? 3 * i - 70 : 0).toArray();
    int[][] rhythm =
        Stream.of(counts)
            .map(lead -> thinned(subtracting ? less(lead, beat) : lead))
            .toArray(int[][]::new);
    byte[][] leads =
        IntStream.rangeClosed(1, 3)
            .mapToObj(id -> join(shorts(1, 0, length, 0), new byte[] {(byte) id}))
            .toArray(byte[][]::new);
    byte[][] sections = {
      CartFiles.PATIENT.getBytes(UTF_8),
      tables,
      join(new byte[] {3, (byte) (subtracting ? 5 : 4)}, join(leads)),
      // The beat's point is its 21st sample, and the subtraction starts at its 3rd.
      shorts(
          2 * BEAT_SAMPLES,
          21,
          1,
          0,
          BEAT_START + 3,
          0,
          BEAT_START + 21,
          0,
          BEAT_START + BEAT_SAMPLES,
          0,
          BEAT_START + 11,
          0,
          BEAT_START + 30,
          0),
      samples(10_000, 1, beat, beat, beat),
      samples(5000, thinning, rhythm),
      shorts(1, 1000, 29_999, 29_999, 29_999, 300, 390, 700, 0, 0, 0)
    };
    int next = 7 + 16 + 10 * 8;
    byte[] pointers = shorts(0, 16 + 10 * 8, 0, 7, 0);
    byte[] body = {};
    for (int id = 1; id <= sections.length; id++) {
      byte[] section = sections[id - 1].length == 0 ? new byte[0] : section(id, sections[id - 1]);
      pointers = join(pointers, shorts(id, section.length, section.length >> 16, next, next >> 16));
      body = join(body, section);
      next += section.length;
    }
    return join(shorts(0, next - 1, (next - 1) >> 16), section(0, pointers), body);
  }

  private static int[] less(int[] lead, int[] beat) {
    int[] rest = lead.clone();
    IntStream.range(0, beat.length).forEach(i -> rest[BEAT_START + i] -= 2 * beat[i]);
    return rest;
  }

  private int[] thinned(int[] lead) {
    IntStream.Builder values = IntStream.builder();
    for (int at = 0, width; at < lead.length; at += width) {
      width = at >= BEAT_START + 10 && at < BEAT_START + 30 ? 1 : thinning;
      values.add(
          (int)
              Math.round(
                  Arrays.stream(lead, at, Math.min(lead.length, at + width))
                      .average()
                      .orElseThrow()));
    }
    return values.build().toArray();
  }

  private byte[] samples(int nanovolts, int factor, int[]... leads) {
    byte[][] packed = Stream.of(leads).map(this::encoded).toArray(byte[][]::new);
    return join(
        shorts(nanovolts, 2000 * factor, differences + (factor > 1 ? 256 : 0)),
        shorts(Stream.of(packed).mapToInt(lead -> lead.length).toArray()),
        join(packed));
  }

  private byte[] encoded(int[] lead) {
    int[] values =
        IntStream.range(0, lead.length)
            .map(
                i ->
                    i < differences || differences == 0
                        ? lead[i]
                        : differences == 1
                            ? lead[i] - lead[i - 1]
                            : lead[i] - 2 * lead[i - 1] + lead[i - 2])
            .toArray();
    return code == null
        ? shorts(values)
        : packed(IntStream.of(values).mapToObj(code).collect(Collectors.joining()));
  }

  private static byte[] section(int id, byte[] content) {
    int length = 16 + content.length;
    return join(shorts(0, id, length, length >> 16, 20 * 257, 0, 0, 0), content);
  }

  private static byte[] entry(int prefixBits, int allBits, int mode, int value, int prefix) {
    return join(
        new byte[] {(byte) prefixBits, (byte) allBits, (byte) mode}, shorts(value, prefix, 0));
  }

  static String bits(int value, int count) {
    return Integer.toBinaryString((1 << count) | (value & ((1 << count) - 1))).substring(1);
  }

  static byte[] packed(String bits) {
    byte[] bytes = new byte[(bits.length() + 7) / 8];
    for (int i = 0; i < bits.length(); i++) {
      bytes[i / 8] |= (byte) ((bits.charAt(i) - '0') << (7 - i % 8));
    }
    return bytes;
  }
}
