package dev.isoline.records.internal.cart;

import dev.isoline.records.BadInputException;
import dev.isoline.records.CartReading;
import dev.isoline.records.VoltageUnit;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import java.nio.file.Path;
import java.util.zip.CRC32;

/** GE MUSE XML. It stores eight leads of the rhythm, and a median beat that is not used here. */
final class Muse {
  private Muse() {}

  static Source read(Path file, Notes notes) {
    XmlElement root = XmlElement.read(file);
    XmlElement rhythm =
        root.all("Waveform").stream()
            .filter(waveform -> waveform.child("WaveformType").text().equalsIgnoreCase("Rhythm"))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        file,
                        "is a GE MUSE export with no rhythm waveform; export it again with waveforms"));
    double rateHz =
        rhythm.child("SampleBase").number() * Math.pow(10, orZero(rhythm.child("SampleExponent")));
    var ecg = new CartEcg(file, rateHz, reading(root.child("RestingECGMeasurements")));
    for (XmlElement lead : rhythm.children("LeadData")) {
      CartBytes data = lead.child("WaveFormData").base64();
      if (lead.child("LeadSampleSize").number() < 2 || lead.child("LeadSampleSize").number() > 2) {
        throw data.refusal("is GE MUSE XML with samples that are not 16 bits, which is not read");
      }
      if (data.remaining() < 2 * lead.child("LeadSampleCountTotal").number()) {
        throw data.refusal("is cut short or damaged: a lead has fewer samples than it states");
      }
      var crc = new CRC32();
      crc.update(data.buffer());
      double stated = orZero(lead.child("LeadDataCRC32"));
      if (stated != 0 && (int) (long) stated != (int) crc.getValue()) {
        notes.add("warning: the checksum of a lead is wrong, so its samples may be damaged");
      }
      double unit =
          VoltageUnit.parse(lead.child("LeadAmplitudeUnits").text())
              .orElse(VoltageUnit.MICROVOLT)
              .microvolts();
      // The offset counts the bytes of invalid data before the lead's first good sample.
      int invalid = (int) orZero(lead.child("LeadOffsetFirstSample")) / 2;
      ecg.add(
          lead.child("LeadID").text(),
          lead.child("LeadAmplitudeUnitsPerBit").number() * unit,
          invalid
              + (long)
                  CartEcg.checkedLength(
                      file, Math.round(orZero(lead.child("LeadTimeOffset")) * rateHz / 1000)),
          data.skip(2L * invalid).samples());
    }
    return ecg.finish();
  }

  private static CartReading reading(XmlElement measured) {
    return new CartReading(
        measured.child("VentricularRate").number(),
        measured.child("PRInterval").number(),
        measured.child("QRSDuration").number(),
        measured.child("QTInterval").number(),
        measured.child("QTCorrected").number());
  }

  private static double orZero(XmlElement element) {
    return Double.isNaN(element.number()) ? 0 : element.number();
  }
}
