package dev.isoline.records.internal.holter;

import dev.isoline.records.BadInputException;
import dev.isoline.records.internal.source.Channel;
import dev.isoline.records.internal.source.LeadCodes;
import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What an MFER file has defined so far: for all channels, and for single ones. */
final class MferDefinitions {
  static final int MAX_VALUE_BYTES = 64;
  static final int ALL_CHANNELS = -1;

  private static final int BYTE_ORDER = 0x01;
  private static final int BLOCK_LENGTH = 0x04;
  private static final int CHANNELS = 0x05;
  private static final int SEQUENCES = 0x06;
  private static final int POINTER = 0x07;
  private static final int WAVEFORM_TYPE = 0x08;
  private static final int LEAD = 0x09;
  private static final int DATA_TYPE = 0x0A;
  private static final int SAMPLING = 0x0B;
  private static final int RESOLUTION = 0x0C;
  private static final int OFFSET = 0x0D;
  private static final int COMPRESSION = 0x0E;
  private static final int NULL_VALUE = 0x12;

  private static final int MAX_CHANNELS = 256;
  private static final int DOMINANT_BEAT = 9;
  private static final int FIRST_HOLTER_LEAD = 4166;

  private final Path file;
  private final Map<Integer, Map<Integer, ByteBuffer>> byChannel = new HashMap<>();
  private ByteOrder order = ByteOrder.BIG_ENDIAN;
  private @Nullable List<Multiplexed.Run> runs;

  MferDefinitions(Path file) {
    this.file = file;
  }

  /** Whether a tag is about the samples. The patient's data has other tags, and is never read. */
  static boolean isUsed(int tag) {
    return tag == BYTE_ORDER || (tag >= BLOCK_LENGTH && tag <= COMPRESSION) || tag == NULL_VALUE;
  }

  /** An empty value takes an earlier definition back. */
  void define(int channel, int tag, byte[] value) {
    if (channel >= MAX_CHANNELS) {
      throw refusal("has over " + MAX_CHANNELS + " channels");
    }
    if (tag == BYTE_ORDER) {
      order = value.length > 0 && value[0] == 1 ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    } else if (tag == CHANNELS && channel == ALL_CHANNELS) {
      byChannel.keySet().retainAll(Set.of(ALL_CHANNELS));
    }
    byChannel
        .computeIfAbsent(channel, key -> new HashMap<>())
        .compute(tag, (key, old) -> value.length == 0 ? null : ByteBuffer.wrap(value).order(order));
    runs = tag == POINTER || (tag == SEQUENCES && channel == ALL_CHANNELS) ? runs : null;
  }

  ByteOrder order() {
    return order;
  }

  /** Whether the next samples are an averaged beat, and so no part of the rhythm. */
  boolean isAveragedBeat() {
    return code(ALL_CHANNELS, WAVEFORM_TYPE) == DOMINANT_BEAT;
  }

  /** How many sequences the next frame states; 0 if it does not. */
  long sequences() {
    return whole(ALL_CHANNELS, SEQUENCES, 0);
  }

  /** When the next frame starts; NaN if it follows the one before. It holds for one frame. */
  double takeStartSeconds() {
    long pointer = whole(ALL_CHANNELS, POINTER, -1);
    define(ALL_CHANNELS, POINTER, new byte[0]);
    return pointer < 0 ? Double.NaN : (double) pointer / rateHz(ALL_CHANNELS);
  }

  List<Multiplexed.Run> runs() {
    if (runs == null) {
      long channels = whole(ALL_CHANNELS, CHANNELS, 1);
      if (channels < 1 || channels > MAX_CHANNELS) {
        throw refusal("states no number of channels from 1 to " + MAX_CHANNELS);
      }
      runs = IntStream.range(0, (int) channels).mapToObj(this::run).toList();
    }
    return runs;
  }

  private Multiplexed.Run run(int channel) {
    long typeCode = whole(channel, DATA_TYPE, 0);
    if (typeCode >= SampleType.values().length || code(channel, COMPRESSION) != 0) {
      throw refusal("is compressed MFER, which is not read");
    }
    long length = whole(channel, BLOCK_LENGTH, 1);
    if (length < 1 || length > Integer.MAX_VALUE || whole(channel, SEQUENCES, 0) != sequences()) {
      throw refusal("has an empty block, or channels with different numbers of blocks");
    }
    SampleType type = SampleType.values()[(int) typeCode];
    Optional<ByteBuffer> resolution = find(channel, RESOLUTION);
    double microvolts = resolution.map(value -> scaled(value, 6)).orElse(1.0);
    String defect = "";
    if (type == SampleType.STATUS16 || resolution.filter(value -> value.get(0) != 0).isPresent()) {
      defect = "is no voltage";
    } else if (!(Math.abs(microvolts) > 0)) {
      defect = "has no scale";
    }
    // Writers disagree on the offset's sign. Unsigned samples can only be centred above zero.
    double offset = sample(channel, OFFSET, type).orElse(0.0);
    return new Multiplexed.Run(
        new Channel(name(channel), rateHz(channel), "uV", defect),
        type,
        (int) length,
        microvolts,
        type.isUnsigned() ? offset : -offset,
        sample(channel, NULL_VALUE, type).orElse(Double.NaN));
  }

  /** Only the lead's code is used: the text beside it is free, and could name the patient. */
  private String name(int channel) {
    boolean own = channel == 0 || byChannel.getOrDefault(channel, Map.of()).containsKey(LEAD);
    int code = own ? code(channel, LEAD) : 0;
    boolean holterLead =
        (code >= FIRST_HOLTER_LEAD && code < FIRST_HOLTER_LEAD + 4) || (code >= 31 && code <= 34);
    return LeadCodes.name(code).orElse(holterLead ? "ECG " + (channel + 1) : "signal " + channel);
  }

  /** The sampling is stated as a rate (unit 0) or as an interval (unit 1). */
  private double rateHz(int channel) {
    return find(channel, SAMPLING)
        .map(
            value ->
                value.get(0) == 0
                    ? scaled(value, 0)
                    : value.get(0) == 1 ? 1e6 / scaled(value, 6) : Double.NaN)
        .orElse(1000.0);
  }

  /** A unit's code, a power of ten and a signed number. */
  private static double scaled(ByteBuffer value, int morePowers) {
    if (value.limit() < 3 || value.limit() > 6) {
      return Double.NaN;
    }
    int unused = 64 - 8 * (value.limit() - 2);
    long number = (unsigned(value, 2, value.limit()) << unused) >> unused;
    return BigDecimal.valueOf(number).scaleByPowerOfTen(value.get(1) + morePowers).doubleValue();
  }

  private Optional<Double> sample(int channel, int tag, SampleType type) {
    return find(channel, tag)
        .filter(value -> value.limit() >= type.bytes)
        .map(value -> type.read(value, 0));
  }

  /** A number of one or two bytes, which text may follow; 0 if there is none. */
  private int code(int channel, int tag) {
    return find(channel, tag)
        .map(value -> (int) unsigned(value, 0, Math.min(2, value.limit())))
        .orElse(0);
  }

  private long whole(int channel, int tag, long otherwise) {
    return find(channel, tag)
        .map(value -> unsigned(value, 0, Math.min(4, value.limit())))
        .orElse(otherwise);
  }

  private static long unsigned(ByteBuffer value, int from, int to) {
    long number = 0;
    for (int i = from; i < to; i++) {
      number =
          (number << 8)
              | (value.get(value.order() == ByteOrder.BIG_ENDIAN ? i : to - 1 - i + from) & 0xFF);
    }
    return number;
  }

  private Optional<ByteBuffer> find(int channel, int tag) {
    return Optional.ofNullable(byChannel.getOrDefault(channel, Map.of()).get(tag))
        .or(() -> Optional.ofNullable(byChannel.getOrDefault(ALL_CHANNELS, Map.of()).get(tag)));
  }

  private BadInputException refusal(String cause) {
    return new BadInputException(file, cause);
  }
}
