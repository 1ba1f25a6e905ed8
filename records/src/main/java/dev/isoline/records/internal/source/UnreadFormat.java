package dev.isoline.records.internal.source;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Map;
import java.util.Optional;

/** Names the kinds of file that an ECG may come in, but that are not read. */
public final class UnreadFormat {
  private static final String PICTURE = ", which holds a picture and no samples";
  private static final String EXPORT = ", which is not read; export it as ";
  private static final String AS_TEXT = EXPORT + "text or EDF";
  private static final String AS_STANDARD = EXPORT + "HL7 aECG, DICOM or SCP-ECG";
  private static final String AS_HOLTER = EXPORT + "ISHNE, MFER or EDF";

  private static final Map<String, String> BY_FIRST_BYTES =
      Map.ofEntries(
          Map.entry("%PDF", "a PDF document" + PICTURE),
          Map.entry("\211PNG", "a PNG image" + PICTURE),
          Map.entry("\377\330\377", "a JPEG image" + PICTURE),
          Map.entry("GIF8", "a GIF image" + PICTURE),
          Map.entry("II*\0", "a TIFF image" + PICTURE),
          Map.entry("MM\0*", "a TIFF image" + PICTURE),
          Map.entry("PK\3\4", "a zip archive or a spreadsheet; unpack it, or save it as CSV"),
          Map.entry("\320\317\21\340", "a spreadsheet or other Office document; save it as CSV"),
          Map.entry("\37\213", "a gzip archive; unpack it"),
          Map.entry("ALIVE\0", "an AliveCor ATC recording" + AS_TEXT),
          Map.entry("CFWB", "a LabChart binary file" + AS_TEXT),
          Map.entry("GDF ", "a GDF recording" + AS_TEXT),
          Map.entry("\211HDF", "an HDF5 file" + AS_TEXT),
          Map.entry("MATLAB ", "a MATLAB file with no WFDB header" + AS_TEXT),
          Map.entry("ANN  1.0", "a file of ISHNE annotations, which holds no samples"));

  private static final Map<String, String> BY_XML_ROOT =
      Map.of(
          "CardiologyXML", "GE CardioSoft XML" + AS_STANDARD,
          "sapphire", "GE Sapphire XML" + AS_STANDARD,
          "ECG", "a vendor's own ECG XML, such as Mortara's" + AS_STANDARD,
          "SchillerEDI", "Schiller XML" + AS_STANDARD,
          "svg", "an SVG image" + PICTURE,
          "html", "a web page");

  /** These have no first bytes to tell them by. */
  private static final Map<String, String> BY_ENDING =
      Map.of(
          "acq", "a BIOPAC AcqKnowledge file" + AS_TEXT,
          "adicht", "a LabChart file" + AS_TEXT,
          "nat", "a GE MARS Holter file" + AS_HOLTER,
          "ecg", "a vendor's own ECG file" + EXPORT + "HL7 aECG, DICOM, SCP-ECG, ISHNE or EDF",
          "bmp", "a BMP image" + PICTURE,
          "heic", "a photograph" + PICTURE,
          "webp", "a WebP image" + PICTURE);

  private UnreadFormat() {}

  public static Optional<String> byFirstBytes(byte[] head) {
    String start = new String(head, 0, Math.min(head.length, 16), ISO_8859_1);
    return BY_FIRST_BYTES.entrySet().stream()
        .filter(kind -> start.startsWith(kind.getKey()))
        .map(kind -> "is " + kind.getValue())
        .findFirst();
  }

  public static String byXmlRoot(String root) {
    return "is "
        + BY_XML_ROOT.getOrDefault(root, "XML, but not GE MUSE, Philips Sierra or HL7 aECG");
  }

  public static Optional<String> byEnding(String ending) {
    return Optional.ofNullable(BY_ENDING.get(ending)).map(kind -> "is " + kind);
  }
}
