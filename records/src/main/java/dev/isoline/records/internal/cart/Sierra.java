package dev.isoline.records.internal.cart;

import dev.isoline.records.BadInputException;
import dev.isoline.records.CartReading;
import dev.isoline.records.internal.source.Source;
import dev.isoline.records.text.Texts;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** Philips Sierra XML, versions 1.03 to 1.04.01. */
final class Sierra {
  private Sierra() {}

  static Source read(Path file) {
    XmlElement root = XmlElement.read(file);
    XmlElement signal = root.first("signalcharacteristics");
    XmlElement waves = root.first("parsedwaveforms");
    if (waves.text().isEmpty()) {
      throw new BadInputException(file, "is a Philips export with no waveforms");
    }
    // 1.04 states these with the waveforms, and 1.03 only with the acquisition.
    double rateHz =
        firstNumber(waves.attribute("samplespersecond"), signal.child("samplingrate").text());
    double microvolts =
        firstNumber(
            waves.attribute("resolution"),
            signal.child("resolution").text(),
            signal.child("signalresolution").text());
    var ecg = new CartEcg(file, rateHz, reading(root));
    List<String> names =
        waves.attribute("leadlabels").isEmpty()
            ? CartEcg.STANDARD
            : List.of(waves.attribute("leadlabels").split("\\s+", 64));
    int length =
        CartEcg.checkedLength(
            file, Math.round(Texts.number(waves.attribute("durationperchannel")) * rateHz / 1000));
    CartEcg.checkedLength(file, (long) length * names.size());
    int[][] leads = leads(file, waves, names, length);
    for (int lead = 0; lead < leads.length; lead++) {
      ecg.add(names.get(lead), microvolts, 0, leads[lead]);
    }
    return ecg.finish();
  }

  private static int[][] leads(Path file, XmlElement waves, List<String> names, int length) {
    String compression =
        waves.attribute("compressflag").equalsIgnoreCase("false")
            ? ""
            : waves.attribute("compression") + waves.attribute("compressmethod");
    int[][] leads = new int[names.size()][];
    if (compression.equalsIgnoreCase("XLI")) {
      CartBytes data = waves.base64();
      Arrays.setAll(leads, lead -> Xli.nextLead(data, length));
      if (Stream.of(leads).anyMatch(lead -> lead.length != leads[0].length)) {
        throw new BadInputException(file, "is damaged: its leads unpack to different lengths");
      }
      if (names.size() >= 6 && names.subList(0, 6).equals(CartEcg.STANDARD.subList(0, 6))) {
        Xli.restoreLimbLeads(leads);
      }
      return leads;
    }
    if (!compression.isEmpty() && !compression.equalsIgnoreCase("Uncompressed")) {
      throw new BadInputException(
          file, "is Philips XML with another compression than XLI, which is not read");
    }
    int[] all =
        waves.attribute("dataencoding").equalsIgnoreCase("Plain")
            ? waves.integers()
            : waves.base64().samples();
    if (all.length < length * leads.length) {
      throw new BadInputException(
          file, "is cut short or damaged: it has fewer samples than it states");
    }
    Arrays.setAll(leads, lead -> Arrays.copyOfRange(all, lead * length, (lead + 1) * length));
    return leads;
  }

  /** The values of the report, which a reader may have edited. */
  private static CartReading reading(XmlElement root) {
    XmlElement report = root.first("interpretation");
    XmlElement old = report.child("interpretationmeasurements");
    XmlElement now = report.child("globalmeasurements");
    return new CartReading(
        firstNumber(now.child("heartrate").text(), old.child("heartrate").text()),
        firstNumber(now.child("print").text(), old.child("meanprint").text()),
        firstNumber(now.child("qrsdur").text(), old.child("meanqrsdur").text()),
        firstNumber(now.child("qtint").text(), old.child("meanqtint").text()),
        firstNumber(now.child("qtcb").text(), old.child("meanqtc").text()));
  }

  private static double firstNumber(String... texts) {
    return Stream.of(texts)
        .mapToDouble(Texts::number)
        .filter(Double::isFinite)
        .findFirst()
        .orElse(Double.NaN);
  }
}
