package dev.isoline.records.internal.cart;

import dev.isoline.ecg.Chunk;
import dev.isoline.records.BadInputException;
import dev.isoline.records.CartReading;
import dev.isoline.records.VoltageUnit;
import dev.isoline.records.internal.source.LeadCodes;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A DICOM waveform (PS3.3, C.10.9). The rhythm is read, and median beats are left out. */
final class Dicom {
  private static final int MODALITY = 0x0008_0060;
  private static final int CODE_VALUE = 0x0008_0100;
  private static final int CODE_MEANING = 0x0008_0104;
  private static final int GROUP_OFFSET_MILLIS = 0x0018_1068;
  private static final int ORIGINALITY = 0x003A_0004;
  private static final int SAMPLE_COUNT = 0x003A_0010;
  private static final int RATE = 0x003A_001A;
  private static final int GROUP_LABEL = 0x003A_0020;
  private static final int CHANNELS = 0x003A_0200;
  private static final int CHANNEL_SOURCE = 0x003A_0208;
  private static final int SENSITIVITY = 0x003A_0210;
  private static final int SENSITIVITY_UNIT = 0x003A_0211;
  private static final int CORRECTION = 0x003A_0212;
  private static final int MEASUREMENT_UNIT = 0x0040_08EA;
  private static final int CONCEPT = 0x0040_A043;
  private static final int NUMBER = 0x0040_A30A;
  private static final int ANNOTATIONS = 0x0040_B020;
  private static final int DOCUMENT = 0x0042_0011;
  private static final int WAVEFORMS = 0x5400_0100;
  private static final int SAMPLE_TYPE = 0x5400_1006;
  private static final int PADDING = 0x5400_100A;
  private static final int SAMPLES = 0x5400_1010;
  private static final int PIXELS = 0x7FE0_0010;

  /** A lead's number in the SCP-ECG or the MDC scheme. */
  private static final Pattern LEAD_CODE = Pattern.compile("(?:5\\.6\\.3-9-|2:)(\\d{1,5})");

  /** The element (0002,0002) of the file's header, if it names one of the standard's classes. */
  private static final Pattern STORAGE_CLASS =
      Pattern.compile("(?s).{128}DICM.*?\\x02\\x00\\x02\\x00UI..1\\.2\\.840\\.10008\\.([\\d.]++)");

  private Dicom() {}

  /** Empty for the classes of ECG, haemodynamic and electrophysiology waveforms. */
  static Optional<String> otherKind(String head) {
    Matcher stated = STORAGE_CLASS.matcher(head);
    if (!stated.lookingAt() || stated.group(1).matches("5\\.1\\.4\\.1\\.1\\.9(\\.[123]\\..*)?")) {
      return Optional.empty();
    }
    return Optional.of(
        switch (stated.group(1)) {
          case "1.3.10" -> "is the directory of a DICOM disc";
          case "5.1.4.1.1.104.1" ->
              "is DICOM that holds a PDF document; export the ECG as a waveform";
          default -> "is DICOM that holds an image, a report or the like, and no ECG waveform";
        });
  }

  static Source read(Path file, Notes notes) {
    DicomItem root = DicomItem.read(file);
    List<DicomItem> rhythms = root.items(WAVEFORMS).stream().filter(Dicom::isRhythm).toList();
    if (rhythms.isEmpty()) {
      String holds =
          root.bytes(DOCUMENT).isPresent()
              ? "a PDF document"
              : root.bytes(PIXELS).isPresent() ? "an image" : "no rhythm waveform";
      throw new BadInputException(
          file, "is DICOM that holds " + holds + "; export the ECG as a waveform");
    }
    if (!root.text(MODALITY).matches("ECG|HD|EPS|")) {
      throw new BadInputException(file, "is a DICOM waveform of something other than an ECG");
    }
    double rateHz = rhythms.get(0).decimal(RATE);
    var ecg = new CartEcg(file, rateHz, reading(root.items(ANNOTATIONS)));
    for (DicomItem group : rhythms) {
      if (group.decimal(RATE) == rateHz) {
        add(file, group, ecg);
      } else {
        notes.add("warning: a group of channels at another rate is left out");
      }
    }
    return ecg.finish();
  }

  private static boolean isRhythm(DicomItem group) {
    String label = group.text(GROUP_LABEL).toUpperCase(Locale.ROOT);
    return label.contains("RHYTHM")
        || !(label.contains("MEDIAN") || group.text(ORIGINALITY).equals("DERIVED"));
  }

  private static void add(Path file, DicomItem group, CartEcg ecg) {
    List<DicomItem> channels = group.items(CHANNELS);
    if (!group.text(SAMPLE_TYPE).equals("SS")) {
      throw new BadInputException(
          file,
          "is a DICOM waveform whose samples are not signed 16-bit numbers, which is not read");
    }
    int[] all = group.bytes(SAMPLES).map(CartBytes::samples).orElse(new int[0]);
    if (group.unsigned(SAMPLE_COUNT) * channels.size() != all.length) {
      throw new BadInputException(
          file, "is damaged: it has another number of samples than it states");
    }
    // Some writers state 0, which is also a real sample.
    int padding =
        group.bytes(PADDING).filter(in -> in.remaining() > 0).map(CartBytes::s16).orElse(0);
    for (int i = 0; i < all.length && padding != 0; i++) {
      all[i] = all[i] == padding ? Chunk.MISSING : all[i];
    }
    long first = Math.round(group.decimal(GROUP_OFFSET_MILLIS) * group.decimal(RATE) / 1000);
    for (int position = 0; position < channels.size(); position++) {
      DicomItem channel = channels.get(position);
      Optional<VoltageUnit> unit =
          VoltageUnit.parse(channel.item(SENSITIVITY_UNIT).text(CODE_VALUE));
      if (unit.isPresent()) {
        int offset = position;
        int[] counts = new int[all.length / channels.size()];
        Arrays.setAll(counts, i -> all[i * channels.size() + offset]);
        double correction =
            Double.isNaN(channel.decimal(CORRECTION)) ? 1 : channel.decimal(CORRECTION);
        ecg.add(
            name(channel.item(CHANNEL_SOURCE)),
            channel.decimal(SENSITIVITY) * correction * unit.get().microvolts(),
            first,
            counts);
      }
    }
  }

  private static String name(DicomItem source) {
    Matcher code = LEAD_CODE.matcher(source.text(CODE_VALUE));
    return (code.matches()
            ? LeadCodes.name(Integer.parseInt(code.group(1)))
            : Optional.<String>empty())
        .orElse(source.text(CODE_MEANING));
  }

  private static CartReading reading(List<DicomItem> annotations) {
    double rate = measured(annotations, "5.10.2.5-1", "2:16770", "Ventricular Heart Rate");
    return new CartReading(
        Double.isNaN(rate)
            ? 60_000 / measured(annotations, "5.10.2.1-3", "2:16168", "RR Interval")
            : rate,
        measured(annotations, "5.13.5-7", "2:15872", "PR Interval"),
        measured(annotations, "5.13.5-9", "2:16156", "QRS Duration"),
        measured(annotations, "5.13.5-11", "2:16160", "QT Interval"),
        measured(annotations, "5.10.2.5-5", "2:16164", "QTc Interval"));
  }

  /** The first value that has one of these codes or meanings. */
  private static double measured(List<DicomItem> annotations, String... names) {
    for (DicomItem annotation : annotations) {
      DicomItem concept = annotation.item(CONCEPT);
      if (Stream.of(names)
          .anyMatch(
              name ->
                  name.equals(concept.text(CODE_VALUE))
                      || name.equalsIgnoreCase(concept.text(CODE_MEANING)))) {
        boolean seconds = annotation.item(MEASUREMENT_UNIT).text(CODE_VALUE).equals("s");
        return annotation.decimal(NUMBER) * (seconds ? 1000 : 1);
      }
    }
    return Double.NaN;
  }
}
