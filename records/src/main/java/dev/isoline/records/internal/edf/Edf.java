package dev.isoline.records.internal.edf;

import dev.isoline.records.BadInputException;
import dev.isoline.records.ReadOptions;
import dev.isoline.records.VoltageUnit;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.LeadChoice;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.internal.source.Swing;
import dev.isoline.records.internal.source.UnitChoice;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An EDF, EDF+ or BDF file. Of an annotation channel only the times of the data records are read,
 * which place the stretches of a discontinuous recording.
 */
public final class Edf implements Source {

  private static final Pattern ONSET = Pattern.compile("([-+]\\d{1,9}(\\.\\d*)?)[\\x14\\x15]");
  private static final int MAX_ONSET_BYTES = 40;
  private static final int MAX_BLOCK_BYTES = 1 << 20;
  private static final int BLOCKS_FOR_AMPLITUDE = 200;

  private final EdfHeader header;
  private final List<EdfHeader.Signal> signals;
  private final double firstOnsetSeconds;
  private final double unstatedUnitMicrovolts;

  private Edf(EdfHeader header, double unstatedUnitMicrovolts) {
    this.header = header;
    this.signals = header.signals().stream().filter(signal -> !signal.isAnnotations()).toList();
    this.unstatedUnitMicrovolts = unstatedUnitMicrovolts;
    if (signals.isEmpty()) {
      throw new BadInputException(header.file(), "holds annotations only, and no signal");
    }
    if (!(header.recordSeconds() > 0 && Double.isFinite(header.recordSeconds()))) {
      throw new BadInputException(header.file(), "states no duration for its data records");
    }
    this.firstOnsetSeconds = onsetSeconds(0);
  }

  /** Whether these are the first bytes of one, with a count of signals. */
  public static boolean startsWith(byte[] head) {
    byte[] start = Arrays.copyOf(head, Math.min(head.length, EdfHeader.PART_BYTES));
    return EdfHeader.sampleBytes(start) > 0
        && new String(start, StandardCharsets.ISO_8859_1).matches("[^\\n]{252}\\d+ *");
  }

  public static Source open(Path file, ReadOptions options, Notes notes) {
    Edf edf = new Edf(EdfHeader.read(file, notes), 1);
    List<Integer> unitless =
        LeadChoice.choose(file, edf.channels(), options, notes).stream()
            .filter(position -> edf.signals.get(position).unit().isEmpty())
            .toList();
    if (unitless.isEmpty()) {
      return edf;
    }
    UnitChoice choice = new UnitChoice(file, Swing.of(edf, unitless, BLOCKS_FOR_AMPLITUDE));
    return new Edf(edf.header, choice.microvolts(Optional.empty(), options, notes));
  }

  @Override
  public List<Channel> channels() {
    return signals.stream().map(signal -> signal.toChannel(header.recordSeconds())).toList();
  }

  @Override
  public double seconds() {
    return Math.max(0, onsetSeconds(header.records() - 1) - firstOnsetSeconds)
        + header.recordSeconds();
  }

  @Override
  public Pass read(List<Integer> channels) {
    return new DataPass(channels.stream().map(signals::get).toList());
  }

  private double onsetSeconds(long record) {
    if (header.continuous()) {
      return (double) record * header.recordSeconds();
    }
    EdfHeader.Signal annotations =
        header.signals().stream()
            .filter(EdfHeader.Signal::isAnnotations)
            .findFirst()
            .orElseThrow(() -> refusal("is discontinuous, but has no annotations to time it by"));
    int length = Math.min(MAX_ONSET_BYTES, annotations.samples() * header.sampleBytes());
    byte[] bytes =
        FileBytes.at(header.file(), header.offsetOf(record) + annotations.offset(), length);
    Matcher onset = ONSET.matcher(new String(bytes, StandardCharsets.ISO_8859_1));
    if (!onset.lookingAt()) {
      throw refusal("data record " + (record + 1) + " does not say when it starts");
    }
    return Double.parseDouble(onset.group(1));
  }

  private BadInputException refusal(String cause) {
    return new BadInputException(header.file(), cause);
  }

  private double microvoltsPerCount(EdfHeader.Signal signal) {
    return signal.unitsPerCount()
        * (signal.unit().isEmpty()
            ? unstatedUnitMicrovolts
            : VoltageUnit.parse(signal.unit()).orElse(VoltageUnit.MILLIVOLT).microvolts());
  }

  /** Joins data records into blocks for as long as each starts where the one before ends. */
  private final class DataPass implements Pass {

    private final List<EdfHeader.Signal> wanted;
    private final double[] scales;
    private final double toleranceSeconds;
    private final int blockRecords;
    private final byte[] bytes;
    private long record;
    private double endSeconds;

    DataPass(List<EdfHeader.Signal> wanted) {
      int most = wanted.stream().mapToInt(EdfHeader.Signal::samples).max().orElseThrow();
      this.wanted = wanted;
      this.scales = wanted.stream().mapToDouble(Edf.this::microvoltsPerCount).toArray();
      this.toleranceSeconds = header.recordSeconds() / most / 2;
      this.blockRecords =
          Math.max(1, Math.min(Block.SAMPLES / most, MAX_BLOCK_BYTES / header.recordBytes()));
      this.bytes = new byte[blockRecords * header.recordBytes()];
    }

    @Override
    public @Nullable Block next() {
      if (record == header.records()) {
        return null;
      }
      double startSeconds = onsetSeconds(record) - firstOnsetSeconds;
      if (startSeconds < endSeconds - toleranceSeconds) {
        throw refusal("data record " + (record + 1) + " starts before the one before it ends");
      }
      int count = 1;
      while (count < blockRecords && record + count < header.records() && follows(count)) {
        count++;
      }
      new FileBytes(header.file(), header.offsetOf(record))
          .fill(bytes, count * header.recordBytes());
      int records = count;
      int[][] counts = new int[wanted.size()][];
      Arrays.setAll(counts, lead -> decode(wanted.get(lead), records));
      record += count;
      endSeconds = startSeconds + count * header.recordSeconds();
      return new Block(startSeconds, count * header.recordSeconds(), scales, counts);
    }

    private boolean follows(int later) {
      double seconds = onsetSeconds(record + later) - onsetSeconds(record);
      return Math.abs(seconds - later * header.recordSeconds()) < toleranceSeconds;
    }

    private int[] decode(EdfHeader.Signal signal, int records) {
      int[] counts = new int[records * signal.samples()];
      int width = header.sampleBytes();
      // Half a count of offset at most is lost here, and the wander filter removes offsets.
      int zero = (int) Math.max(-1e9, Math.min(1e9, Math.rint(signal.zeroCount())));
      for (int n = 0; n < records; n++) {
        int at = n * header.recordBytes() + signal.offset();
        for (int i = 0; i < signal.samples(); i++, at += width) {
          int high = width == 2 ? bytes[at + 1] : (bytes[at + 2] << 8) | (bytes[at + 1] & 0xFF);
          counts[n * signal.samples() + i] = ((high << 8) | (bytes[at] & 0xFF)) - zero;
        }
      }
      return counts;
    }
  }
}
