package dev.isoline.records.download;

import java.util.Locale;

/** The databases that Isoline is measured on, and which of their files it uses. */
public enum Database {
  QTDB(
      "1.0.0",
      "\\w+\\.(hea|dat|atr|man|pu[01]?|q[12]c|qt[12])",
      "QT Database: Laguna, Mark, Goldberger and Moody, 1997"),
  MITDB("1.0.0", "\\d+\\.(hea|dat|atr)", "MIT-BIH Arrhythmia Database: Moody and Mark, 2001"),
  LUDB(
      "1.0.1",
      "(data/)?\\d+\\.\\w+|ludb\\.csv",
      "Lobachevsky University Electrocardiography Database: Kalyakulina et al., 2020"),
  NSTDB(
      "1.0.0",
      "(bw|em|ma)\\.(hea|dat)",
      "MIT-BIH Noise Stress Test Database: Moody, Muldrow and Mark, 1984");

  private final String version;
  private final String files;
  private final String authors;

  Database(String version, String files, String authors) {
    this.version = version;
    this.files = files + "|LICENSE\\.txt";
    this.authors = authors;
  }

  public String folderName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whom to cite, and the licence. */
  public String credit() {
    return authors
        + ". From PhysioNet (Goldberger et al., Circulation, 2000), under the Open Data Commons"
        + " Attribution licence.";
  }

  String remoteFolder() {
    return folderName() + "/" + version + "/";
  }

  /** Also keeps a server's list from naming a file outside the folder. */
  boolean uses(String listedPath) {
    return listedPath.matches(files);
  }
}
