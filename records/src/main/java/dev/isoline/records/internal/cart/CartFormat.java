package dev.isoline.records.internal.cart;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.isoline.records.internal.source.FileBytes;
import dev.isoline.records.internal.source.Notes;
import dev.isoline.records.internal.source.Source;
import java.nio.file.Path;
import java.util.Optional;

/** The cart formats that are read, each known by its first bytes. */
public enum CartFormat {
  MUSE,
  SIERRA,
  ANNOTATED_ECG,
  DICOM,
  SCP;

  public static Optional<CartFormat> of(Path file, byte[] head) {
    if (head.length >= DicomItem.PREAMBLE_BYTES + 4
        && new String(head, DicomItem.PREAMBLE_BYTES, 4, ISO_8859_1).equals("DICM")) {
      return Optional.of(DICOM);
    }
    if (ScpSections.startsWith(head)) {
      return Optional.of(SCP);
    }
    return switch (xmlRoot(file, head).orElse("")) {
      case "RestingECG" -> Optional.of(MUSE);
      case "restingecgdata" -> Optional.of(SIERRA);
      case "AnnotatedECG" -> Optional.of(ANNOTATED_ECG);
      default -> Optional.empty();
    };
  }

  /** What a DICOM file says it is, if that is no ECG: an archive's folder holds many of those. */
  public static Optional<String> whyNoEcg(byte[] head) {
    return Dicom.otherKind(new String(head, ISO_8859_1));
  }

  /** The name of the root element, if the file is XML in UTF-8, UTF-16 or the like. */
  public static Optional<String> xmlRoot(Path file, byte[] head) {
    if (!ascii(head).stripLeading().startsWith("<")) {
      return Optional.empty();
    }
    // A document type may stand before the root, with all its declarations.
    return XmlElement.root(ascii(FileBytes.at(file, 0, 1 << 17))).map(root -> root.group(1));
  }

  public Source read(Path file, Notes notes) {
    return switch (this) {
      case MUSE -> Muse.read(file, notes);
      case SIERRA -> Sierra.read(file);
      case ANNOTATED_ECG -> AnnotatedEcg.read(file, notes);
      case DICOM -> Dicom.read(file, notes);
      case SCP -> Scp.read(file, notes);
    };
  }

  /** Without byte-order marks and the zeros of UTF-16. */
  private static String ascii(byte[] bytes) {
    var text = new StringBuilder(bytes.length);
    for (byte b : bytes) {
      if (b > 0) {
        text.append((char) b);
      }
    }
    return text.toString();
  }
}
