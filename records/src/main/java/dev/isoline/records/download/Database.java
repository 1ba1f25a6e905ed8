package dev.isoline.records.download;

import java.util.Locale;

/** The databases that Isoline is trained and measured on, and which of their files it uses. */
public enum Database {
  QTDB(
      "qtdb/1.0.0",
      "\\w+\\.(hea|dat|atr|man|pu[01]?|q[12]c|qt[12])",
      "QT Database: Laguna, Mark, Goldberger and Moody, 1997"),
  MITDB("mitdb/1.0.0", "\\d+\\.(hea|dat|atr)", "MIT-BIH Arrhythmia Database: Moody and Mark, 2001"),
  LUDB(
      "ludb/1.0.1",
      "(data/)?\\d+\\.\\w+|ludb\\.csv",
      "Lobachevsky University Electrocardiography Database: Kalyakulina et al., 2020"),
  NSTDB(
      "nstdb/1.0.0",
      "(bw|em|ma)\\.(hea|dat)",
      "MIT-BIH Noise Stress Test Database: Moody, Muldrow and Mark, 1984"),
  /** The records up to JS01051, of over 45,000. */
  CHAPMAN(
      "ecg-arrhythmia/1.0.0",
      "WFDBRecords/\\d+/\\d+/JS0(0\\d{3}|10[0-4]\\d|105[01])\\.(hea|mat)",
      "Chapman-Shaoxing 12-lead ECG database: Zheng et al., 2020"),
  /** The records numbered under 1,000, of over 21,000, at 500 Hz. */
  PTBXL("ptb-xl/1.0.3", "records500/00000/\\d+_hr\\.(hea|dat)", "PTB-XL: Wagner et al., 2020"),
  ICU(
      "challenge-2015/1.0.0",
      "training/[a-z]\\d+[ls]\\.(hea|mat)",
      "PhysioNet/CinC Challenge 2015, false arrhythmia alarms: Clifford et al., 2015"),
  VFDB(
      "vfdb/1.0.0",
      "\\d+\\.(hea|dat|atr)",
      "MIT-BIH Malignant Ventricular Ectopy Database: Greenwald, 1986");

  private final String project;
  private final String files;
  private final String authors;

  Database(String project, String files, String authors) {
    this.project = project;
    this.files = files + "|LICENSE\\.txt";
    this.authors = authors;
  }

  public String folderName() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** Whom to cite, and the licence. */
  public String credit() {
    String licence =
        this == CHAPMAN || this == PTBXL
            ? "Creative Commons Attribution 4.0"
            : "Open Data Commons Attribution";
    return authors
        + ". From PhysioNet (Goldberger et al., Circulation, 2000), under the "
        + licence
        + " licence.";
  }

  String remoteFolder() {
    return project + "/";
  }

  /** Also keeps a server's list from naming a file outside the folder. */
  boolean uses(String listedPath) {
    return listedPath.matches(files);
  }
}
