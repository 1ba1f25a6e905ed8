package dev.isoline.records;

import java.io.ByteArrayOutputStream;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** Builds an EDF or BDF file with data records of one second. */
final class EdfBytes {

  private static final int ANNOTATION_SAMPLES = 20;

  private record Channel(
      String label, String unit, double min, double max, int rate, double[] values) {}

  private final boolean bdf;
  private final List<Channel> channels = new ArrayList<>();
  private String kind = "";
  private String statedRecords;
  private IntToDoubleFunction onset = record -> record;

  EdfBytes(boolean bdf) {
    this.bdf = bdf;
  }

  EdfBytes channel(String label, String unit, double min, double max, int rate, double[] values) {
    channels.add(new Channel(label, unit, min, max, rate, values));
    return this;
  }

  /** Adds the annotation channel of EDF+, here before the signals. */
  EdfBytes plus(char continuity, IntToDoubleFunction onsetSeconds) {
    String family = bdf ? "BDF" : "EDF";
    kind = family + "+" + continuity;
    onset = onsetSeconds;
    channels.add(0, new Channel(family + " Annotations", "", -1, 1, ANNOTATION_SAMPLES, null));
    return this;
  }

  EdfBytes statingRecords(String count) {
    statedRecords = count;
    return this;
  }

  byte[] toBytes() {
    Channel last = channels.get(channels.size() - 1);
    int records = last.values.length / last.rate;
    int top = bdf ? 8_388_607 : 32_767;
    String header =
        (bdf ? "\377BIOSEMI" : pad(0, 8))
            + pad("MCH-0234567 F 02-MAY-1951 Erika_Muster", 80)
            + pad("Startdate X X X X", 80)
            + "01.02.0323.59.50"
            + pad(256 * (channels.size() + 1), 8)
            + pad(kind, 44)
            + pad(statedRecords == null ? records : statedRecords, 8)
            + pad(1, 8)
            + pad(channels.size(), 4)
            + each(Channel::label, 16)
            + each(channel -> "", 80)
            + each(Channel::unit, 8)
            + each(Channel::min, 8)
            + each(Channel::max, 8)
            + each(channel -> -top - 1, 8)
            + each(channel -> top, 8)
            + each(channel -> "", 80)
            + each(Channel::rate, 8)
            + each(channel -> "", 32);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    out.writeBytes(header.getBytes(StandardCharsets.ISO_8859_1));
    for (int record = 0; record < records; record++) {
      for (Channel c : channels) {
        if (c.values == null) {
          byte[] time =
              ("+" + onset.applyAsDouble(record) + "\24\24").getBytes(StandardCharsets.UTF_8);
          out.writeBytes(Arrays.copyOf(time, ANNOTATION_SAMPLES * (bdf ? 3 : 2)));
          continue;
        }
        for (int i = record * c.rate; i < (record + 1) * c.rate; i++) {
          double share = (c.values[i] - c.min) / (c.max - c.min);
          out.writeBytes(
              WfdbBytes.pack(bdf ? 24 : 16, (int) Math.round(share * (2.0 * top + 1)) - top - 1));
        }
      }
    }
    return out.toByteArray();
  }

  private String each(Function<Channel, Object> field, int width) {
    return String.join("", channels.stream().map(c -> pad(field.apply(c), width)).toList());
  }

  private static String pad(Object value, int width) {
    return (value + " ".repeat(width)).substring(0, width);
  }
}
